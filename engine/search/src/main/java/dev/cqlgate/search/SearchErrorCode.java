package dev.cqlgate.search;

import dev.cqlgate.session.ErrorKind;

/** Why a search failed. */
public enum SearchErrorCode {
  /** The table has no index, or one that cannot be used. */
  NO_INDEX(ErrorKind.INVALID),
  /** The query, its values or its options are wrong. */
  INVALID_QUERY(ErrorKind.INVALID),
  INVALID_PAGING_STATE(ErrorKind.INVALID),
  /** The search needs more memory, time or rows than any search may have. */
  TOO_COSTLY(ErrorKind.INVALID),
  /** The search uses a masked column, and its user lacks UNMASK. */
  MASKED_COLUMN(ErrorKind.UNAUTHORIZED),
  /** Other searches hold the places, the memory or the connections that it needs. */
  BUSY(ErrorKind.OVERLOADED),
  /** The table or the index changed while a page was read. Asking again will work. */
  CONCURRENT_CHANGE(ErrorKind.OVERLOADED),
  TIMED_OUT(ErrorKind.TIMED_OUT),
  SOLR_UNAVAILABLE(ErrorKind.UNAVAILABLE);

  private final ErrorKind kind;

  SearchErrorCode(ErrorKind kind) {
    this.kind = kind;
  }

  ErrorKind kind() {
    return kind;
  }
}
