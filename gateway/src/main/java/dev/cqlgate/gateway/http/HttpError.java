package dev.cqlgate.gateway.http;

import dev.cqlgate.session.RequestException;
import java.util.Map;
import java.util.Objects;

/** A failure with its HTTP status. The message is sent to the client as plain text. */
public final class HttpError extends RuntimeException {
  private final int status;
  private final Map<String, String> headers;

  public HttpError(int status, String message) {
    this(status, message, Map.of());
  }

  HttpError(int status, String message, Map<String, String> headers) {
    super(message, null, false, false);
    this.status = status;
    this.headers = headers;
  }

  /** A mistake in the request. */
  public static HttpError badRequest(String message) {
    return new HttpError(400, message);
  }

  /** A missing or wrong login. The reply asks for basic authentication. */
  public static HttpError loginNeeded(String message) {
    return new HttpError(
        401, message, Map.of("WWW-Authenticate", "Basic realm=\"cqlgate\", charset=\"UTF-8\""));
  }

  /** There is no room for the request to wait. The connection closes after the reply. */
  public static HttpError overloaded() {
    return new HttpError(
        503,
        "The gateway has too many HTTP requests waiting. Try again shortly.",
        Map.of("Retry-After", "1", "Connection", "close"));
  }

  /** Maps a service's error to its status. */
  public static HttpError of(RequestException error) {
    return switch (error.kind()) {
      case SYNTAX, INVALID -> badRequest(error.getMessage());
      case UNAUTHENTICATED -> loginNeeded(error.getMessage());
      case UNAUTHORIZED -> new HttpError(403, error.getMessage());
      case OVERLOADED, TIMED_OUT, UNAVAILABLE -> new HttpError(503, error.getMessage());
    };
  }

  @Override
  public String getMessage() {
    return Objects.requireNonNull(super.getMessage());
  }

  public HttpReply toReply() {
    HttpReply reply = HttpReply.text(status, getMessage() + "\n");
    for (Map.Entry<String, String> header : headers.entrySet()) {
      reply = reply.withHeader(header.getKey(), header.getValue());
    }
    return reply;
  }
}
