/** A user's own session with Cassandra, through which every service runs as its caller. */
@NullMarked
package dev.cqlgate.session;

import org.jspecify.annotations.NullMarked;
