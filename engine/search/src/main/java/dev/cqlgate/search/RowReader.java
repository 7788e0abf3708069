package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.select.FetchPlan;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.translator.select.SinglePass;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Gets the rows of hits. They are read from Cassandra in the user's session, so selectors,
 * permissions and masks work as in any read. In a single pass they come from the hits themselves.
 */
final class RowReader {
  private final SolrSearch search;
  private final FetchPlan fetch;
  private final SelectListColumns selectList;
  private final RowFetcher fetcher;
  private final FetchQueries queries;
  private final SearchMemory.Account account;
  private final SearchMetrics.SearchTimer timer;
  private Optional<SinglePass> singlePass;
  private @Nullable List<ColumnDefinition> columns;

  RowReader(
      BoundSearch search,
      FetchQueries queries,
      int keysPerRead,
      SearchMemory.Account account,
      SearchMetrics.SearchTimer timer) {
    this.search = search.solr();
    this.fetch = search.fetch();
    this.selectList = search.columns();
    this.fetcher =
        new RowFetcher(
            fetch,
            search.index().shape(),
            queries,
            keysPerRead,
            search.solr()::accepts,
            this::noteColumns);
    this.singlePass = search.solr().singlePass();
    this.queries = queries;
    this.account = account;
    this.timer = timer;
  }

  /** The accounting for one call of {@link #read}. */
  ReadMemory newReadMemory() {
    return new ReadMemory(account, search.hitsCarryText(), fetch.width());
  }

  /** Has Cassandra validate the select list first, where reading rows would not do that. */
  CompletableFuture<Void> prepare() {
    if (singlePass.isEmpty() && !fetch.mayAggregate()) {
      return CompletableFuture.allOf();
    }
    return selectList
        .cached(queries)
        .thenAccept(
            described -> {
              singlePass = singlePass.filter(pass -> pass.fits(described.size()));
              columns = singlePass.isPresent() ? described : null;
            });
  }

  /** The columns of the rows that were read, or that would have been. */
  CompletableFuture<List<ColumnDefinition>> columns() {
    return columns == null ? timer.fetch(selectList.ask(queries)) : completedFuture(columns);
  }

  /** The rows that exist and match, by their hits' ids. Call it on the session's thread. */
  CompletableFuture<Map<String, List<ByteBuffer>>> read(List<Hit> hits, ReadMemory memory) {
    if (singlePass.isEmpty()) {
      return timer.fetch(fetcher.read(hits, memory));
    }
    Map<String, List<ByteBuffer>> rows = new HashMap<>();
    hits.forEach(
        hit -> rows.put(hit.id(), fetch.complete(singlePass.orElseThrow().cells(hit), hit)));
    return completedFuture(rows);
  }

  private void noteColumns(List<ColumnDefinition> described) {
    if (columns != null && columns.size() != described.size()) {
      throw new SearchException(
          SearchErrorCode.CONCURRENT_CHANGE,
          "The table was altered while this page was read. Ask for it again");
    }
    columns = described;
  }
}
