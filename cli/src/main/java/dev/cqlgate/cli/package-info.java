/** The {@code cqlgate} command line. */
@NullMarked
package dev.cqlgate.cli;

import org.jspecify.annotations.NullMarked;
