package dev.cqlgate.session;

import static java.util.Objects.requireNonNull;

import dev.cqlgate.concurrent.Futures;
import org.jspecify.annotations.Nullable;

/** A failure that the client is told of. It is an expected outcome, so it has no stack trace. */
public class RequestException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ErrorKind kind;

  public RequestException(ErrorKind kind, String message) {
    this(kind, message, null);
  }

  protected RequestException(ErrorKind kind, String message, @Nullable Throwable cause) {
    super(message, cause, false, false);
    this.kind = kind;
  }

  public static RequestException invalid(String message) {
    return new RequestException(ErrorKind.INVALID, message);
  }

  /** Whether a future failed with an error of this kind. */
  public static boolean hasKind(Throwable failure, ErrorKind kind) {
    return Futures.unwrap(failure) instanceof RequestException error && error.kind == kind;
  }

  /** Whether a future failed because of its statement, rather than the cluster's state. */
  public static boolean isInvalidStatement(Throwable failure) {
    return hasKind(failure, ErrorKind.INVALID) || hasKind(failure, ErrorKind.SYNTAX);
  }

  public final ErrorKind kind() {
    return kind;
  }

  @Override
  public final String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
