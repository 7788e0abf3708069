package dev.cqlgate.search;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.translator.JoinResults;
import dev.cqlgate.translator.TranslatedQuery;
import dev.cqlgate.translator.facet.FacetCost;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.solr.common.util.NamedList;

/**
 * One admitted search of an index that its user may select from. Everything that it asks of Solr
 * and Cassandra shares one deadline and one memory account.
 *
 * <p>Call it on the session's thread, where its futures complete too.
 */
public interface SearchScope {
  SearchIndex index();

  SearchLimits limits();

  /** The session's thread, to return to after long work on another. */
  Executor executor();

  /**
   * Checks that the user may see all that a query can reveal, and reads its joins. Nothing may be
   * sent to Solr before this. Call it again whenever the query has grown, and for any other. The
   * options of the first hold for all.
   */
  CompletableFuture<JoinResults> authorize(TranslatedQuery query);

  /** Whether a single core is known to answer each request, so that Solr merges no replies. */
  boolean isOneCore();

  /** Sets the level at which the rows of hits are read, which otherwise is LOCAL_ONE. */
  void readRowsAt(ConsistencyLevel level);

  /** Whether the user sees the real values of the table's masked columns. */
  CompletableFuture<Boolean> mayUnmask();

  /** Sends a request to a handler of the index's collection, and charges the reply. */
  CompletableFuture<NamedList<Object>> send(String handler, SolrParameters request);

  /** Completes once a request with facets of this cost may be sent. */
  CompletableFuture<Void> admit(FacetCost cost, SolrParameters request);

  /** Those of these empty buckets whose value only deleted rows had. */
  CompletableFuture<Set<Facets.Bucket>> deletedValues(List<Facets.Bucket> empty);

  /**
   * Reads the rows of hits as the user, and gives them by the hits' ids. A hit whose row is gone is
   * left out, and is indexed again.
   */
  CompletableFuture<Map<String, SelectedRow>> rowsOf(List<Hit> hits, Set<Column> columns);

  /** Reads rows that need not exist, and gives them by {@link RowKey#solrId}. */
  CompletableFuture<Map<String, SelectedRow>> lookUp(
      List<RowKey> keys, Set<Column> columns, ConsistencyLevel level);

  /** Charges heap that the caller is about to take. It stays charged until the result's release. */
  CompletableFuture<Void> charge(long bytes);

  /** Whether any reply of Solr was partial, which only a tolerant query accepts. */
  boolean isPartial();

  void warn(String warning);

  /** Those of the indexes, of Cassandra and of {@link #warn} so far, each once. */
  List<String> warnings();
}
