/**
 * Decides for each statement whether Cassandra answers it, the gateway does, or both have a part.
 */
@NullMarked
package dev.cqlgate.gateway.cql.routing;

import org.jspecify.annotations.NullMarked;
