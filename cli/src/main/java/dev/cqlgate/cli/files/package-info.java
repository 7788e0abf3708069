/** Reads the files that a user names on the command line. */
@NullMarked
package dev.cqlgate.cli.files;

import org.jspecify.annotations.NullMarked;
