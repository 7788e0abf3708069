package dev.cqlgate.gateway.search;

/** A search used up {@code search.timeout}. Trying it elsewhere would only take as long again. */
final class SearchTimeoutException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  SearchTimeoutException(String message) {
    super(message, null, false, false);
  }
}
