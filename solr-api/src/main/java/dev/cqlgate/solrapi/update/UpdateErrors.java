package dev.cqlgate.solrapi.update;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.translator.request.InvalidSearchException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Adds to the errors of updates what became of their writes. */
final class UpdateErrors {
  private static final Logger LOG = LoggerFactory.getLogger(UpdateHandler.class);

  private UpdateErrors() {}

  /** The same failure, with a sentence after its own. */
  static RequestException withOutcome(Throwable failure, String outcome) {
    Throwable cause = Futures.unwrap(failure);
    String message = String.valueOf(cause.getMessage());
    ErrorKind kind = ErrorKind.INVALID;
    if (cause instanceof RequestException error) {
      kind = error.kind();
    } else if (!(cause instanceof InvalidSearchException)) {
      LOG.error("An update failed unexpectedly", cause);
      kind = ErrorKind.UNAVAILABLE;
      message = "The gateway failed unexpectedly; its log has the details";
    }
    return new RequestException(
        kind, message + (message.matches("(?s).*[.?]") ? " " : ". ") + outcome);
  }
}
