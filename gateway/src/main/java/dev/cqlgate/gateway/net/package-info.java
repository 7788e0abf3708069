/** The event loops that serve every port. */
@NullMarked
package dev.cqlgate.gateway.net;

import org.jspecify.annotations.NullMarked;
