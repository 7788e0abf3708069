/** Shows drivers the gateways in place of Cassandra's nodes, so that none goes around them. */
@NullMarked
package dev.cqlgate.gateway.cql.topology;

import org.jspecify.annotations.NullMarked;
