package dev.cqlgate.solrapi.component;

import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;

/** What one component adds to one reply. The parts of a reply run one after another. */
public interface ReplyPart {
  /** Runs before the main request is sent, once the search is authorized. */
  default CompletableFuture<Void> prepare() {
    return CompletableFuture.allOf();
  }

  /**
   * Adds its sections to the user's reply, in the user's names.
   *
   * @param solr Solr's reply to the main request; empty if the search has no query
   */
  CompletableFuture<Void> write(NamedList<Object> solr, NamedList<Object> reply);
}
