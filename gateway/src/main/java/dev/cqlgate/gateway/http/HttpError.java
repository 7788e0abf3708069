package dev.cqlgate.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.RequestException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A failure with its HTTP status. The message is for the client. */
public final class HttpError extends RuntimeException {
  private static final Logger LOG = LoggerFactory.getLogger(HttpError.class);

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

  /**
   * Maps any failure of a request for this path. One that is no fault of the client's is logged.
   */
  public static HttpError of(Throwable failure, String path) {
    Throwable cause = Futures.unwrap(failure);
    if (cause instanceof HttpError error) {
      return error;
    }
    if (cause instanceof RequestException error) {
      return of(error);
    }
    LOG.error("Failed to answer an HTTP request for {}", path.replaceAll("\\p{Cntrl}", "?"), cause);
    return new HttpError(500, "The gateway failed to answer. Its log has the cause.");
  }

  public int status() {
    return status;
  }

  @Override
  public String getMessage() {
    return Objects.requireNonNull(super.getMessage());
  }

  /** The message as plain text. */
  public HttpReply toReply() {
    return toReply(
        "text/plain; charset=utf-8", ByteBuffer.wrap((getMessage() + "\n").getBytes(UTF_8)));
  }

  public HttpReply toReply(String contentType, ByteBuffer content) {
    return new HttpReply(status, headers, new HttpReply.FixedBody(content))
        .withHeader("Content-Type", contentType);
  }
}
