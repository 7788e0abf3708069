/** Pairs each client connection with one to Cassandra, and answers each request exactly once. */
@NullMarked
package dev.cqlgate.gateway.cql.relay;

import org.jspecify.annotations.NullMarked;
