/**
 * The HTTP server, on Netty. One event loop runs every connection of a port, and nothing blocks it.
 *
 * <p>{@code RequestDecoder} parses a request, {@code ConnectionHandler} makes an {@code
 * HttpExchange} of it, {@code Dispatcher} takes that to its route, and {@code ReplyWriter} sends
 * the reply. {@code HttpLimits} lists the bounds.
 */
@NullMarked
package dev.cqlgate.gateway.http.server;

import org.jspecify.annotations.NullMarked;
