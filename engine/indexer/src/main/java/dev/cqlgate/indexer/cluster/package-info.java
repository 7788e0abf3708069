/** The gateways of one group, which exchange heartbeats through Cassandra. */
@NullMarked
package dev.cqlgate.indexer.cluster;

import org.jspecify.annotations.NullMarked;
