package dev.cqlgate.gateway.http;

import dev.cqlgate.session.RequestException;
import java.util.Map;
import java.util.Objects;

/** A refusal with its status. The message goes to the client as plain text. */
public final class HttpError extends RuntimeException {
  private final int status;
  private final Map<String, String> headers;

  HttpError(int status, String message) {
    this(status, message, Map.of());
  }

  HttpError(int status, String message, Map<String, String> headers) {
    super(message, null, false, false);
    this.status = status;
    this.headers = headers;
  }

  /** A mistake of the user's. */
  public static HttpError badRequest(String message) {
    return new HttpError(400, message);
  }

  static HttpError loginNeeded(String message) {
    return new HttpError(
        401, message, Map.of("WWW-Authenticate", "Basic realm=\"cqlgate\", charset=\"UTF-8\""));
  }

  static HttpError of(RequestException error) {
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

  HttpReply reply() {
    HttpReply reply = HttpReply.text(status, getMessage() + "\n");
    for (Map.Entry<String, String> header : headers.entrySet()) {
      reply = reply.withHeader(header.getKey(), header.getValue());
    }
    return reply;
  }
}
