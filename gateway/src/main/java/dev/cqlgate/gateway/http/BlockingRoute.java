package dev.cqlgate.gateway.http;

import dev.cqlgate.session.RequestException;

/**
 * A route that may block its thread. {@link BlockingPool#route} adapts it to an {@link HttpRoute}.
 */
@FunctionalInterface
public interface BlockingRoute {
  /** Returns the reply, or throws an {@link HttpError} or a {@link RequestException}. */
  HttpReply handle(HttpCall call);
}
