package dev.cqlgate.search;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.translator.request.InvalidSearchException;

/** A search failed. The message names the cause and the way out. */
public final class SearchException extends RequestException {
  private static final long serialVersionUID = 1L;

  private final SearchErrorCode code;

  SearchException(SearchErrorCode code, String message) {
    super(code.kind(), message);
    this.code = code;
  }

  public SearchErrorCode code() {
    return code;
  }

  /** Unwraps a future's failure, and gives a translator's error its code. */
  static Throwable typed(Throwable failure) {
    Throwable cause = Futures.unwrap(failure);
    return cause instanceof InvalidSearchException
        ? new SearchException(SearchErrorCode.INVALID_QUERY, String.valueOf(cause.getMessage()))
        : cause;
  }
}
