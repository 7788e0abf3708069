package dev.cqlgate.solr;

import com.google.errorprone.annotations.ThreadSafe;
import java.time.Duration;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/** Sends the indexer's requests: updates, commits, real-time gets and scans. */
@ThreadSafe
public interface IndexClient {
  /**
   * Blocks. Throws a {@link SolrRefusedException} or a {@link SolrUnavailableException}. An update
   * with documents or deletes is sent once only, since a lost one may still be applied.
   *
   * <p>Such an update may be split among its shards' leaders. The call then returns once every part
   * has ended. If any part may still be applied (a timeout or a broken connection), that is the
   * failure thrown. A reply's {@code rf} is the lowest of all parts.
   *
   * @param collection null for a request to the cluster itself
   */
  NamedList<Object> send(SolrRequest<?> request, @Nullable String collection, Duration timeout);
}
