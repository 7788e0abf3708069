/** Connections to Cassandra that carry one user's login. */
@NullMarked
package dev.cqlgate.gateway.upstream;

import org.jspecify.annotations.NullMarked;
