/** Reads rows from Cassandra, by key or by range, each with its expiry. */
@NullMarked
package dev.cqlgate.indexer.rows;

import org.jspecify.annotations.NullMarked;
