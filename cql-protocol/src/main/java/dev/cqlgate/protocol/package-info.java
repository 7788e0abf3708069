/** The messages of Cassandra's native protocol, versions 3 to 5, decoded as far as we need. */
@NullMarked
package dev.cqlgate.protocol;

import org.jspecify.annotations.NullMarked;
