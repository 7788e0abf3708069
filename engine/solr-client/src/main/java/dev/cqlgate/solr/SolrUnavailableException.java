package dev.cqlgate.solr;

/** Solr gave no verdict on a request, through no fault of the request. A later try may work. */
public final class SolrUnavailableException extends RuntimeException {

  /** What stood in the way. */
  public enum Reason {
    /** No connection, or one that broke. */
    UNREACHABLE,
    /** No answer in time. The request may still take effect. */
    TIMED_OUT,
    /** Too many requests are waiting, here or in Solr. */
    OVERLOADED,
    /** A shard has no live replica, or the node is starting or stopping. */
    NOT_READY,
    /** Solr does not know the collection. */
    NOT_FOUND,
    /** Solr wants another login than the gateway's. */
    LOGIN_REFUSED
  }

  private final Reason reason;

  /** The message is a whole sentence that names Solr, fit to be shown to a user. */
  SolrUnavailableException(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
