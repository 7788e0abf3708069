/** The HTTP routes for monitoring: health, metrics and the status page. */
@NullMarked
package dev.cqlgate.gateway.http.status;

import org.jspecify.annotations.NullMarked;
