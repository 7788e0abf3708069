/** Adapts the Cassandra driver: consistency downgrades, reply size limits and node metadata. */
@NullMarked
package dev.cqlgate.indexer.cassandra;

import org.jspecify.annotations.NullMarked;
