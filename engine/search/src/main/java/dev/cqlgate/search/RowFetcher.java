package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.translator.select.FetchPlan;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.types.CanonicalCells;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the rows of hits from Cassandra, several in one statement where their keys allow. */
final class RowFetcher {
  private final FetchPlan fetch;
  private final List<Column> key;
  private final FetchQueries queries;
  private final int keysPerRead;
  private final BiPredicate<List<String>, List<ByteBuffer>> accepts;
  private final Consumer<List<ColumnDefinition>> onColumns;

  /**
   * Creates a fetcher for one request.
   *
   * @param accepts whether a row, given with its columns' names, still matches
   * @param onColumns gets the selected columns of each reply
   */
  RowFetcher(
      FetchPlan fetch,
      TableShape table,
      FetchQueries queries,
      int keysPerRead,
      BiPredicate<List<String>, List<ByteBuffer>> accepts,
      Consumer<List<ColumnDefinition>> onColumns) {
    this.fetch = fetch;
    this.key = table.primaryKey();
    this.queries = queries;
    this.keysPerRead = keysPerRead;
    this.accepts = accepts;
    this.onColumns = onColumns;
  }

  /** The rows that exist and match, by their hits' ids. Call it on the session's thread. */
  CompletableFuture<Map<String, List<ByteBuffer>>> read(List<Hit> hits, ReadMemory memory) {
    Map<String, List<ByteBuffer>> rows = new HashMap<>();
    return fetch
        .grouped()
        .map(grouped -> all(groups(hits), group -> readGroup(grouped, group, memory, rows)))
        .orElseGet(() -> all(hits, hit -> readOne(hit, memory, rows)))
        .thenApply(done -> rows);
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
              onColumns.accept(fetch.selected(result.columns()));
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
              onColumns.accept(fetch.selected(result.columns()));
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
    return row -> accepts.test(names, row);
  }

  private @Nullable ByteBuffer asInIndex(@Nullable ByteBuffer lastCell) {
    Column last = key.get(key.size() - 1);
    return lastCell != null && last.kind() == Column.Kind.CLUSTERING
        ? CanonicalCells.of(last.type(), lastCell)
        : lastCell;
  }

  private static <T> CompletableFuture<Void> all(
      List<T> parts, Function<T, CompletableFuture<Void>> read) {
    return CompletableFuture.allOf(parts.stream().map(read).toArray(CompletableFuture<?>[]::new));
  }
}
