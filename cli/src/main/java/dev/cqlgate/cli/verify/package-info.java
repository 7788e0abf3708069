/** The command {@code cqlgate verify}. */
@NullMarked
package dev.cqlgate.cli.verify;

import org.jspecify.annotations.NullMarked;
