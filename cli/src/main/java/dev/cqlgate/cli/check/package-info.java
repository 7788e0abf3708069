/** {@code cqlgate check}, which tells what would come of DSE's files, without any server. */
@NullMarked
package dev.cqlgate.cli.check;

import org.jspecify.annotations.NullMarked;
