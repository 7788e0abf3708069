package dev.cqlgate.gateway.http;

import dev.cqlgate.session.RequestException;
import java.util.concurrent.CompletableFuture;

/** Handles the HTTP requests for one path. */
@FunctionalInterface
public interface HttpRoute {
  /**
   * Starts to handle a request. It is called on the port's event loop, so it must not block: use
   * {@link BlockingPool#route} for code that does.
   *
   * <p>The future may complete on any thread, and the call's session is valid until then. An {@link
   * HttpError} or a {@link RequestException}, thrown or in the future, is sent to the client. Any
   * other failure is logged, and becomes a 500.
   */
  CompletableFuture<HttpReply> handle(HttpCall call);

  /**
   * The reply for an error of this route, or of the port on the way to it. In that case the call
   * has no session, and only the start of its body.
   */
  default HttpReply errorReply(HttpCall call, HttpError error) {
    return error.toReply();
  }
}
