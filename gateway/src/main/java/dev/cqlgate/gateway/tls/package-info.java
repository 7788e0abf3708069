/** Key stores, and the TLS contexts that are made from them. */
@NullMarked
package dev.cqlgate.gateway.tls;

import org.jspecify.annotations.NullMarked;
