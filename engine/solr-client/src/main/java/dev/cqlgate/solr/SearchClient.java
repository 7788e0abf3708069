package dev.cqlgate.solr;

import com.google.errorprone.annotations.ThreadSafe;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;

/** Runs users' searches, on connections that indexing does not use. */
@ThreadSafe
public interface SearchClient {
  /**
   * Never blocks. Fails with a {@link SolrRefusedException}, a {@link SolrUnavailableException}, or
   * the memory's own failure.
   *
   * @param handler a path such as {@code /select}
   * @param timeout for all attempts together
   * @param affinity picks the first node, so that the pages of a search meet the same replicas
   * @param failover whether to try again when a node cannot serve
   * @param memory is charged for the decoded reply, and the caller must refund that
   */
  CompletableFuture<NamedList<Object>> search(
      String collection,
      String handler,
      SolrParams params,
      Duration timeout,
      long affinity,
      boolean failover,
      ReplyMemory memory);

  /** Whether a single core is known to answer each search, so that Solr merges no replies. */
  default boolean isOneCore(String collection) {
    return false;
  }
}
