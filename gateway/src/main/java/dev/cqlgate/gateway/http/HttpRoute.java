package dev.cqlgate.gateway.http;

import dev.cqlgate.session.RequestException;

/** Answers HTTP requests, each on a thread that it may block. */
@FunctionalInterface
public interface HttpRoute {
  /** May throw an {@link HttpError}, or a {@link RequestException}. */
  HttpReply handle(HttpCall call);
}
