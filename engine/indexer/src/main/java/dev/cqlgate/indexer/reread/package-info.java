/** Holds the marks of rows that were indexed, but must be read again later. */
@NullMarked
package dev.cqlgate.indexer.reread;

import org.jspecify.annotations.NullMarked;
