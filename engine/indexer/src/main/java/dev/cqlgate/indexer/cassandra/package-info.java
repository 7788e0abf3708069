/** Requests to Cassandra that make do with the replicas that are up. */
@NullMarked
package dev.cqlgate.indexer.cassandra;

import org.jspecify.annotations.NullMarked;
