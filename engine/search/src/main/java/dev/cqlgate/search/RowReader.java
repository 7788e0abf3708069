package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.select.FetchPlan;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.translator.select.SinglePass;
import dev.cqlgate.types.CanonicalCells;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.Column;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Gets the rows of hits. They are read from Cassandra in the user's session, so selectors,
 * permissions and masks work as in any read. In a single pass they come from the hits themselves.
 */
final class RowReader {
  private final SolrSearch search;
  private final FetchPlan fetch;
  private final SelectListColumns selectList;
  private final List<Column> key;
  private final FetchQueries queries;
  private final int keysPerRead;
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
    this.key = search.index().shape().primaryKey();
    this.singlePass = search.solr().singlePass();
    this.queries = queries;
    this.keysPerRead = keysPerRead;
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
    Map<String, List<ByteBuffer>> rows = new HashMap<>();
    if (singlePass.isPresent()) {
      hits.forEach(
          hit -> rows.put(hit.id(), fetch.complete(singlePass.orElseThrow().cells(hit), hit)));
      return completedFuture(rows);
    }
    CompletableFuture<Void> reads =
        fetch
            .grouped()
            .map(grouped -> all(groups(hits), group -> readGroup(grouped, group, memory, rows)))
            .orElseGet(() -> all(hits, hit -> readOne(hit, memory, rows)));
    return timer.fetch(reads).thenApply(done -> rows);
  }

  /** Hits whose keys differ in the last column alone can share a read. */
  private List<List<Hit>> groups(List<Hit> hits) {

    List<List<Hit>> groups = new ArrayList<>();
    Map<List<ByteBuffer>, List<Hit>> open = new HashMap<>();
    for (Hit hit : hits) {
      List<ByteBuffer> cells = hit.key().cells();
      List<ByteBuffer> shared = cells.subList(0, key.size() - 1);
      List<Hit> group = open.get(shared);
      if (group == null || group.size() == keysPerRead) {
        group = new ArrayList<>();
        open.put(shared, group);
        groups.add(group);
      }
      group.add(hit);
    }
    return groups;
  }

  private CompletableFuture<Void> readOne(
      Hit hit, ReadMemory memory, Map<String, List<ByteBuffer>> rows) {
    return queries
        .run(fetch.singleRowCql(), fetch.valuesOfOneRow(hit.key()), memory.admitting(1))
        .thenCompose(
            result -> {
              noteColumns(fetch.selected(result.columns()));
              return fetch
                  .testedCellsCql()
                  .map(cql -> queries.run(cql, hit.key().cells(), memory.admitting(1)))
                  .orElse(completedFuture(result))
                  .thenAccept(
                      tested -> {
                        if (tested.rows().stream().anyMatch(acceptance(tested))) {
                          result
                              .rows()
                              .forEach(
                                  row ->
                                      rows.put(hit.id(), fetch.complete(fetch.selected(row), hit)));
                        }
                      });
            });
  }

  private CompletableFuture<Void> readGroup(
      FetchPlan.Grouped read,
      List<Hit> group,
      ReadMemory memory,
      Map<String, List<ByteBuffer>> rows) {
    int last = key.size() - 1;
    Map<ByteBuffer, Hit> byLastCell = new LinkedHashMap<>();
    group.forEach(hit -> byLastCell.put(hit.key().cells().get(last), hit));
    List<ByteBuffer> values = new ArrayList<>(group.get(0).key().cells().subList(0, last));
    values.add(Cells.list(List.copyOf(byLastCell.keySet())));
    return queries
        .run(read.cql(), values, memory.admitting(group.size()))
        .thenCompose(
            result -> {
              noteColumns(fetch.selected(result.columns()));
              Predicate<List<ByteBuffer>> accepted = acceptance(result);
              for (List<ByteBuffer> row : result.rows()) {
                Hit hit = byLastCell.get(asInIndex(row.get(read.keyPosition())));
                if (hit == null) {
                  // The key has been masked since the plan was made.
                  return all(group, each -> readOne(each, memory, rows));
                }
                if (accepted.test(row)) {
                  rows.put(hit.id(), fetch.complete(fetch.selected(row), hit));
                }
              }
              return CompletableFuture.allOf();
            });
  }

  /** The index lags behind the table, so a row may have stopped meeting a comparison. */
  private Predicate<List<ByteBuffer>> acceptance(QueryResult result) {
    List<String> names = result.columns().stream().map(ColumnDefinition::name).toList();
    return row -> search.accepts(names, row);
  }

  private @Nullable ByteBuffer asInIndex(@Nullable ByteBuffer lastCell) {
    Column last = key.get(key.size() - 1);
    return lastCell != null && last.kind() == Column.Kind.CLUSTERING
        ? CanonicalCells.of(last.type(), lastCell)
        : lastCell;
  }

  private void noteColumns(List<ColumnDefinition> described) {
    if (columns != null && columns.size() != described.size()) {
      throw new SearchException(
          SearchErrorCode.CONCURRENT_CHANGE,
          "The table was altered while this page was read. Ask for it again");
    }
    columns = described;
  }

  private static <T> CompletableFuture<Void> all(
      List<T> parts, Function<T, CompletableFuture<Void>> read) {
    return CompletableFuture.allOf(parts.stream().map(read).toArray(CompletableFuture<?>[]::new));
  }
}
