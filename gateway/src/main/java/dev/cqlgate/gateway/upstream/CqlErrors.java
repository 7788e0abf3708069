package dev.cqlgate.gateway.upstream;

import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.MalformedMessageException;
import dev.cqlgate.session.CassandraException;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.RequestException;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Converts between the protocol's errors and those of the services. */
public final class CqlErrors {
  private static final Logger LOG = LoggerFactory.getLogger(CqlErrors.class);

  /** Cassandra gives these before it changes anything. After any other, a write may be applied. */
  private static final Set<Integer> NOT_APPLIED =
      Set.of(
          ErrorCode.SYNTAX_ERROR,
          ErrorCode.INVALID,
          ErrorCode.UNAUTHORIZED,
          ErrorCode.UNPREPARED,
          ErrorCode.FUNCTION_FAILURE,
          ErrorCode.PROTOCOL_ERROR);

  private CqlErrors() {}

  public static CassandraException fromCassandra(CqlError error) {
    ErrorKind kind =
        switch (error.code()) {
          case ErrorCode.SYNTAX_ERROR -> ErrorKind.SYNTAX;
          case ErrorCode.INVALID -> ErrorKind.INVALID;
          case ErrorCode.AUTH_ERROR -> ErrorKind.UNAUTHENTICATED;
          case ErrorCode.UNAUTHORIZED -> ErrorKind.UNAUTHORIZED;
          case ErrorCode.OVERLOADED -> ErrorKind.OVERLOADED;
          default -> ErrorKind.UNAVAILABLE;
        };
    return new CassandraException(kind, !NOT_APPLIED.contains(error.code()), error);
  }

  /** What a CQL client is told of a failure. An unexpected one is logged too. */
  public static CqlError forClient(Throwable failure) {
    Throwable cause = Futures.unwrap(failure);
    if (cause instanceof CqlError error) {
      return error;
    }
    if (cause instanceof RequestException error) {
      return error.getCause() instanceof CqlError original
          ? original
          : CqlError.of(codeOf(error.kind()), error.getMessage());
    }
    if (cause instanceof MalformedMessageException) {
      return CqlError.of(ErrorCode.PROTOCOL_ERROR, String.valueOf(cause.getMessage()));
    }
    LOG.error("A request failed unexpectedly", cause);
    return CqlError.server("The gateway failed unexpectedly; its log has the details: " + cause);
  }

  private static int codeOf(ErrorKind kind) {
    return switch (kind) {
      case SYNTAX -> ErrorCode.SYNTAX_ERROR;
      // Invalid is the only error with a message that no driver retries on another gateway.
      case INVALID, TIMED_OUT -> ErrorCode.INVALID;
      case UNAUTHENTICATED -> ErrorCode.AUTH_ERROR;
      case UNAUTHORIZED -> ErrorCode.UNAUTHORIZED;
      case OVERLOADED -> ErrorCode.OVERLOADED;
      case UNAVAILABLE -> ErrorCode.SERVER_ERROR;
    };
  }
}
