package dev.cqlgate.indexer.fake;

import dev.cqlgate.indexer.rows.Expiry;
import dev.cqlgate.indexer.rows.FetchSize;
import dev.cqlgate.indexer.rows.ReadResult;
import dev.cqlgate.indexer.rows.RowSource;
import dev.cqlgate.indexer.rows.RowSourceFactory;
import dev.cqlgate.indexer.rows.Scope;
import dev.cqlgate.indexer.rows.TableRow;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.Slice;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * The rows of {@link Readings}, in memory. A scan sees the writes that happen between its pages.
 */
public final class FakeTable {
  private static final int MAX_PAGE_ROWS = 2;
  private static final int ROW_BYTES = 100;

  private final NavigableMap<RowKey, Integer> levels =
      new ConcurrentSkipListMap<>(
          Comparator.comparingLong(RowKey::token).thenComparing(key -> key.clustering().get(0)));
  private final Runnable pause;

  /** The callback runs after each read, where a simulation may switch threads. */
  public FakeTable(Runnable pause) {
    this.pause = pause;
  }

  public void put(RowKey key, int level) {
    levels.put(key, level);
  }

  public void delete(RowKey key) {
    levels.remove(key);
  }

  public void delete(Slice slice) {
    levels.keySet().removeIf(new Scope.SliceSet(Readings.SHAPE, List.of(slice))::contains);
  }

  /** Returns the hash that each row's document should have, by the document's id. */
  public Map<String, Long> expectedDocuments() {
    Map<String, Long> hashes = new TreeMap<>();
    levels.forEach(
        (key, level) -> hashes.put(key.solrId(), Readings.MAPPER.hash(row(key, level).cells())));
    return hashes;
  }

  public RowSourceFactory rowSources() {
    return (schema, elementTtls, fetchSize) -> new Source(fetchSize);
  }

  private static TableRow row(RowKey key, int level) {
    List<ByteBuffer> cells = key.cells();
    cells.add(Readings.cell(level));
    List<Column> columns = Readings.SHAPE.columns();
    return new TableRow(
        key, column -> cells.get(columns.indexOf(column)), Expiry.NEVER, true, false);
  }

  private final class Source implements RowSource {
    Source(FetchSize fetchSize) {
      // All rows are small, so fetches may have their full size from the start.
      for (int i = 0; i < Long.SIZE; i++) {
        fetchSize.observe(1, ROW_BYTES);
      }
    }

    @Override
    public ReadResult read(Collection<RowKey> keys) {
      Map<RowKey, TableRow> rows = new HashMap<>();
      for (RowKey key : keys) {
        Optional.ofNullable(levels.get(key)).ifPresent(level -> rows.put(key, row(key, level)));
      }
      pause.run();
      return new ReadResult(rows, List.of(), Map.of());
    }

    @Override
    public boolean scan(Scope scope, RowVisitor visitor) {
      NavigableMap<RowKey, Integer> rest = levels;
      while (true) {
        List<TableRow> page = new ArrayList<>();
        for (Map.Entry<RowKey, Integer> each : rest.entrySet()) {
          if (page.size() < MAX_PAGE_ROWS && scope.contains(each.getKey())) {
            page.add(row(each.getKey(), each.getValue()));
          }
        }
        pause.run();
        visitor.rows(page);
        if (page.size() < MAX_PAGE_ROWS) {
          return true;
        }
        rest = levels.tailMap(page.get(page.size() - 1).key(), false);
      }
    }

    @Override
    public long estimateRows() {
      return levels.size();
    }
  }
}
