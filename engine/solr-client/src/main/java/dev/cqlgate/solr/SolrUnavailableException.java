package dev.cqlgate.solr;

/** Solr could not serve a request, through no fault of the request. A later attempt may succeed. */
public final class SolrUnavailableException extends RuntimeException {

  /** The kind of outage. */
  public enum Reason {
    /** No connection, or one that broke. */
    UNREACHABLE,
    /** No reply in time. The request may still take effect. */
    TIMED_OUT,
    /** Too many requests are waiting, here or in Solr. */
    OVERLOADED,
    /** A shard has no live replica, or the node is starting or stopping. */
    NOT_READY,
    /** The reply of the node, or of a shard to it, is not whole: Solr failed while it wrote it. */
    BROKEN_REPLY,
    /** Solr does not know the collection. */
    NOT_FOUND,
    /** Solr rejected the gateway's login. */
    LOGIN_REFUSED
  }

  private final Reason reason;

  /** The message is a whole sentence that names Solr, fit to be shown to a user. */
  public SolrUnavailableException(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
