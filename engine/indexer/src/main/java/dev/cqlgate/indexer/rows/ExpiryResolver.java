package dev.cqlgate.indexer.rows;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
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
 * Finds the expiries that the TTLs of the indexed cells do not show. That concerns rows with no
 * indexed regular cell, and rows with a collection on Cassandra 4.
 *
 * <p>It never reads a row as of a later time: read repair would then write tombstones over cells
 * that have a TTL.
 */
@ThreadSafe
final class ExpiryResolver {
  private final TableShape table;
  private final ConsistencyLevel level;
  private final Optional<ExpiryTable> expiryTable;
  private final Optional<KeyReader> unindexedTtls;

  /**
   * Rows with their complete expiries.
   *
   * @param downgraded the keys of those whose expiry was read without some replica
   */
  record Resolved(List<TableRow> rows, Set<RowKey> downgraded) {}

  ExpiryResolver(
      CqlSession session,
      ConsistencyLevel level,
      Optional<ExpiryTable> expiryTable,
      IndexSchema schema,
      boolean elementTtls,
      Clock clock) {
    table = schema.table();
    this.level = level;
    this.expiryTable = expiryTable;
    unindexedTtls =
        RowSelection.unindexedTtls(schema, elementTtls)
            .map(
                selection ->
                    new KeyReader(
                        session,
                        new RowQueries(session, table, selection),
                        selection,
                        Map.of(),
                        clock));
  }

  /** Completes the expiries of rows that were requested in {@code requestSecond} or later. */
  Resolved resolve(List<TableRow> rows, long requestSecond) {
    List<RowKey> withoutCells =
        rows.stream().filter(row -> !row.hasRegularCell()).map(TableRow::key).toList();
    Set<RowKey> downgraded = new HashSet<>();
    Map<RowKey, Expiry> found = fromUnindexedCells(withoutCells, requestSecond, downgraded);
    List<RowKey> unknown = new ArrayList<>();
    for (TableRow row : rows) {
      if (row.hasUntimedCell() || (!row.hasRegularCell() && !found.containsKey(row.key()))) {
        unknown.add(row.key());
      }
    }
    if (found.isEmpty() && unknown.isEmpty()) {
      return new Resolved(rows, downgraded);
    }
    if (!unknown.isEmpty() && expiryTable.isPresent()) {
      ExpiryTable.NextExpiries next =
          expiryTable.get().findNext(table, unknown, requestSecond, level);
      next.seconds()
          .forEach((key, second) -> found.merge(key, Expiry.at(second), Expiry::orSooner));
      downgraded.addAll(next.downgraded() ? unknown : List.of());
    }
    if (table.defaultTtlSeconds() > 0) {
      // A row that got the default TTL in a write that bypassed the gateways has expired by then.
      Expiry byDefault = Expiry.suggested(requestSecond + table.defaultTtlSeconds());
      unknown.forEach(key -> found.merge(key, byDefault, Expiry::orSooner));
    }
    return new Resolved(
        rows.stream()
            .map(row -> row.expiringBy(found.getOrDefault(row.key(), Expiry.NEVER)))
            .toList(),
        downgraded);
  }

  /** A row lives at least as long as any of its cells, so it needs no reread before one expires. */
  private Map<RowKey, Expiry> fromUnindexedCells(
      List<RowKey> keys, long requestSecond, Set<RowKey> downgraded) {
    Map<RowKey, Expiry> found = new HashMap<>();
    if (keys.isEmpty() || unindexedTtls.isEmpty()) {
      return found;
    }
    KeyReader.Fetch ttls = unindexedTtls.get().read(keys, level, Long.MAX_VALUE);
    downgraded.addAll(ttls.downgraded);
    for (RowKey key : keys) {
      TableRow row = ttls.rows.get(key);
      if (row == null && !ttls.unreadable.containsKey(key)) {
        // The row was deleted, or has expired, since the first read.
        found.put(key, Expiry.at(requestSecond + 1));
      } else if (row != null && !row.expiry().equals(Expiry.NEVER)) {
        found.put(key, row.expiry());
      }
    }
    return found;
  }
}
