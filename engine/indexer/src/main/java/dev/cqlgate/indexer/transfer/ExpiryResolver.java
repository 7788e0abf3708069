package dev.cqlgate.indexer.transfer;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Finds when rows may change where the TTLs of their indexed cells do not say. Such a row has no
 * indexed regular cell, or has a collection on Cassandra 4. Thread-safe.
 *
 * <p>It never reads a row as of a later time. Cassandra would repair what such a read finds, and so
 * write tombstones over cells that have a TTL.
 */
final class ExpiryResolver {
  private final TableShape table;
  private final ConsistencyLevel level;
  private final Optional<ExpiryTable> recorded;
  private final Optional<KeyReader> unindexedTtls;

  /**
   * Rows with their full expiries.
   *
   * @param weakened the keys of those whose expiry was read without some replica
   */
  record Resolved(List<TableRow> rows, Set<RowKey> weakened) {}

  ExpiryResolver(RowIndexer.Backends backends, IndexSchema schema, boolean elementTtls) {
    table = schema.table();
    level = backends.level();
    recorded = backends.expiries();
    unindexedTtls =
        Selection.unindexedTtls(schema, elementTtls)
            .map(
                selection ->
                    new KeyReader(
                        backends.session(),
                        new RowQueries(backends.session(), table, selection),
                        selection,
                        Map.of()));
  }

  /** The rows must have been requested in the epoch second {@code askedAt}, or later. */
  Resolved resolve(List<TableRow> rows, long askedAt) {
    List<RowKey> withoutCells =
        rows.stream().filter(row -> !row.hasRegularCell()).map(TableRow::key).toList();
    Set<RowKey> weakened = new HashSet<>();
    Map<RowKey, Expiry> found = fromUnindexedCells(withoutCells, askedAt, weakened);
    List<RowKey> unknown = new ArrayList<>();
    for (TableRow row : rows) {
      if (row.hasUntimedCell() || (!row.hasRegularCell() && !found.containsKey(row.key()))) {
        unknown.add(row.key());
      }
    }
    if (found.isEmpty() && unknown.isEmpty()) {
      return new Resolved(rows, weakened);
    }
    if (!unknown.isEmpty() && recorded.isPresent()) {
      ExpiryTable.Found next = recorded.get().findNext(table, unknown, askedAt, level);
      next.seconds()
          .forEach((key, second) -> found.merge(key, Expiry.at(second), Expiry::orSooner));
      weakened.addAll(next.weakened() ? unknown : List.of());
    }
    if (table.defaultTtlSeconds() > 0) {
      // A row that was written with the default, and not through a gateway, is gone by then.
      Expiry byDefault = Expiry.suggested(askedAt + table.defaultTtlSeconds());
      unknown.forEach(key -> found.merge(key, byDefault, Expiry::orSooner));
    }
    return new Resolved(
        rows.stream()
            .map(row -> row.expiringBy(found.getOrDefault(row.key(), Expiry.NEVER)))
            .toList(),
        weakened);
  }

  /** A row lasts at least as long as any of its cells, so it need not be read again before that. */
  private Map<RowKey, Expiry> fromUnindexedCells(
      List<RowKey> keys, long askedAt, Set<RowKey> weakened) {
    Map<RowKey, Expiry> found = new HashMap<>();
    if (keys.isEmpty() || unindexedTtls.isEmpty()) {
      return found;
    }
    KeyReader.Found ttls = unindexedTtls.get().read(keys, level, Long.MAX_VALUE);
    weakened.addAll(ttls.weakened);
    for (RowKey key : keys) {
      TableRow row = ttls.rows.get(key);
      if (row == null && !ttls.unreadable.containsKey(key)) {
        // It has gone since the first read.
        found.put(key, Expiry.at(askedAt + 1));
      } else if (row != null && !row.expiry().equals(Expiry.NEVER)) {
        found.put(key, row.expiry());
      }
    }
    return found;
  }
}
