package dev.cqlgate.gateway.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import com.datastax.oss.protocol.internal.response.result.Rows;
import dev.cqlgate.gateway.protocol.CqlError;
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
 * Gets the rows of hits. They come from Cassandra on the caller's connection, so that selectors,
 * permissions and masks work as in any read, or from the hits themselves in a single pass.
 */
final class RowReader {
  private final Execution execution;
  private final FetchPlan fetch;
  private final ResultShape shape;
  private final List<Column> key;
  private Optional<SinglePass> singlePass;
  private @Nullable List<ColumnSpec> columns;

  RowReader(Execution execution, FetchPlan fetch, ResultShape shape) {
    this.execution = execution;
    this.fetch = fetch;
    this.shape = shape;
    this.key = execution.index().shape().primaryKey();
    this.singlePass = execution.search().singlePass();
  }

  /** Lets Cassandra judge the select list first, where reading rows would not do that. */
  CompletableFuture<Void> prepare() {
    if (singlePass.isEmpty() && !fetch.mayAggregate()) {
      return CompletableFuture.allOf();
    }
    return shape
        .recall(execution)
        .thenAccept(
            described -> {
              singlePass = singlePass.filter(pass -> pass.fits(described.size()));
              columns = singlePass.isPresent() ? described : null;
            });
  }

  /** The columns of the rows that were read, or that would have been. */
  CompletableFuture<List<ColumnSpec>> columns() {
    return columns == null
        ? execution.watch().fetch(shape.ask(execution))
        : completedFuture(columns);
  }

  /** The rows that exist and match, by their hits' ids. Call it on the caller's event loop. */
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
    return execution.watch().fetch(reads).thenApply(done -> rows);
  }

  /** Hits whose keys differ in the last column alone can share a read. */
  private List<List<Hit>> groups(List<Hit> hits) {
    int largest = execution.context().settings().keysPerRead();
    List<List<Hit>> groups = new ArrayList<>();
    Map<List<ByteBuffer>, List<Hit>> open = new HashMap<>();
    for (Hit hit : hits) {
      List<ByteBuffer> cells = hit.key().cells();
      List<ByteBuffer> shared = cells.subList(0, key.size() - 1);
      List<Hit> group = open.get(shared);
      if (group == null || group.size() == largest) {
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
    return execution
        .read(fetch.ofOneRow(), fetch.valuesOfOneRow(hit.key()), memory.admitting(1))
        .thenCompose(
            result -> {
              noteColumns(fetch.selected(result.getMetadata().columnSpecs));
              return fetch
                  .ofTestedCells()
                  .map(cql -> execution.read(cql, hit.key().cells(), memory.admitting(1)))
                  .orElse(completedFuture(result))
                  .thenAccept(
                      tested -> {
                        if (tested.getData().stream().anyMatch(acceptance(tested))) {
                          result
                              .getData()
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
    return execution
        .read(read.cql(), values, memory.admitting(group.size()))
        .thenCompose(
            result -> {
              noteColumns(fetch.selected(result.getMetadata().columnSpecs));
              Predicate<List<ByteBuffer>> accepted = acceptance(result);
              for (List<ByteBuffer> row : result.getData()) {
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
  private Predicate<List<ByteBuffer>> acceptance(Rows result) {
    List<String> names = result.getMetadata().columnSpecs.stream().map(spec -> spec.name).toList();
    return row -> execution.search().accepts(names, row);
  }

  private @Nullable ByteBuffer asInIndex(@Nullable ByteBuffer lastCell) {
    Column last = key.get(key.size() - 1);
    return lastCell != null && last.kind() == Column.Kind.CLUSTERING
        ? CanonicalCells.of(last.type(), lastCell)
        : lastCell;
  }

  private void noteColumns(List<ColumnSpec> described) {
    if (columns != null && columns.size() != described.size()) {
      throw CqlError.overloaded("The table was altered while this page was read. Ask for it again");
    }
    columns = described;
  }

  private static <T> CompletableFuture<Void> all(
      List<T> parts, Function<T, CompletableFuture<Void>> read) {
    return CompletableFuture.allOf(parts.stream().map(read).toArray(CompletableFuture<?>[]::new));
  }
}
