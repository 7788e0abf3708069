package dev.cqlgate.solr;

/** Solr understood a request and would not carry it out. Sending it again will not help. */
public final class SolrRefusedException extends RuntimeException {
  private final int status;

  /** Takes the HTTP status and Solr's own message. */
  public SolrRefusedException(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  /** 400 where Solr blames the request; 500 where it failed while working on it. */
  public int status() {
    return status;
  }
}
