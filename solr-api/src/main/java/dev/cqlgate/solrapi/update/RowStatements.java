package dev.cqlgate.solrapi.update;

import dev.cqlgate.translator.json.SolrQuery;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The statements with which one update writes its table. Each changes one row, atomically. */
final class RowStatements {
  /**
   * A statement with its values.
   *
   * @param setsStatics whether it also changes what the partition's rows share
   */
  record Bound(String cql, BoundValues values, RowKey key, boolean setsStatics) {
    /** Whether the result depends on which of the two runs first. */
    boolean overlaps(Bound other) {
      return key.partition().equals(other.key.partition())
          && ((setsStatics && other.setsStatics) || key.equals(other.key));
    }
  }

  private final TableShape table;
  private final List<Column> columns;
  private final String insert;
  private final String deleteFrom;
  private final String whereKey;
  private final Optional<Integer> ttlSeconds;

  RowStatements(TableShape table, Optional<Integer> ttlSeconds) {
    this.table = table;
    this.columns = table.columns();
    this.ttlSeconds = ttlSeconds;
    this.insert =
        "INSERT INTO %s (%s) VALUES (%s)%s"
            .formatted(
                table.id().asCql(),
                columns.stream().map(Column::asCql).collect(Collectors.joining(", ")),
                String.join(", ", Collections.nCopies(columns.size(), "?")),
                ttlSeconds.isPresent() ? " USING TTL ?" : "");
    this.deleteFrom = "DELETE FROM " + table.id().asCql();
    this.whereKey = where(table.primaryKey(), " = ?");
  }

  /** Deletes no row, but Cassandra checks MODIFY, the table's kind and the consistency level. */
  String deleteNothing() {
    return deleteFrom + where(table.partitionKey(), " IN ()");
  }

  Bound of(Change.OfRow change) {
    Map<Integer, Optional<ByteBuffer>> cells = change.cells();
    RowKey key = key(table, cells);
    if (change.deletes()) {
      return new Bound(deleteFrom + whereKey, BoundValues.positional(key.cells()), key, false);
    }
    List<BoundValue> values = new ArrayList<>();
    boolean setsStatics = false;
    for (Column column : columns) {
      Optional<ByteBuffer> given = cells.get(values.size());
      if (given == null) {
        values.add(survives(column) ? BoundValue.Absent.UNSET : BoundValue.Absent.NULL);
      } else {
        values.add(BoundValue.of(given.orElse(null)));
        setsStatics |= column.kind() == Column.Kind.STATIC;
      }
    }
    ttlSeconds.ifPresent(
        seconds ->
            values.add(BoundValue.of(ByteBuffer.allocate(Integer.BYTES).putInt(0, seconds))));
    return new Bound(insert, new BoundValues(values, List.of()), key, setsStatics);
  }

  /** Deletes what a row had at a time, and nothing that was written since. */
  Bound deleteAsOf(RowKey key, long timestampMicros) {
    List<ByteBuffer> values = key.cells();
    values.add(0, ByteBuffer.allocate(Long.BYTES).putLong(0, timestampMicros));
    return new Bound(
        deleteFrom + " USING TIMESTAMP ?" + whereKey, BoundValues.positional(values), key, false);
  }

  /** The key among a row's cells, which must have all of it. */
  static RowKey key(TableShape table, Map<Integer, Optional<ByteBuffer>> cells) {
    int partition = table.partitionKey().size();
    List<ByteBuffer> key = new ArrayList<>();
    while (key.size() < partition + table.clustering().size()) {
      key.add(cells.getOrDefault(key.size(), Optional.empty()).orElseThrow());
    }
    return RowKey.of(key.subList(0, partition), key.subList(partition, key.size()))
        .canonical(table);
  }

  /**
   * Whether a column keeps its value when a document lacks it. A static one belongs to other rows
   * too, and {@code solr_query} is no part of any document.
   */
  private static boolean survives(Column column) {
    return column.kind() == Column.Kind.STATIC || column.name().equals(SolrQuery.COLUMN);
  }

  private static String where(List<Column> key, String condition) {
    return key.stream()
        .map(column -> column.asCql() + condition)
        .collect(Collectors.joining(" AND ", " WHERE ", ""));
  }
}
