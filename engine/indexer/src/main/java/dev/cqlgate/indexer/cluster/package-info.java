/** The gateways of one group, which find and wait for each other through Cassandra. */
@NullMarked
package dev.cqlgate.indexer.cluster;

import org.jspecify.annotations.NullMarked;
