package dev.cqlgate.solr;

/** Lets the indexer's fake Solr throw an exception that only this package can create. */
public final class SolrOutages {
  private SolrOutages() {}

  public static SolrUnavailableException of(SolrUnavailableException.Reason reason) {
    return new SolrUnavailableException(reason, "Solr is away.");
  }
}
