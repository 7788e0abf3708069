package dev.cqlgate.indexer.rows;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A select list, and the decoding of its rows: the key, some cells, and some TTLs. Immutable. */
final class RowSelection {
  private final TableShape table;
  private final List<Column> cells;
  private final List<Column> timed;
  private final Map<String, Integer> positions = new HashMap<>();
  private final int[] regular;
  private final int[] untimed;

  /** Whether it selects no value but the key. Any TTL is then that of a regular cell. */
  private final boolean keyOnly;

  private RowSelection(TableShape table, List<Column> values, List<Column> timed) {
    this.table = table;
    this.timed = timed;
    keyOnly = values.isEmpty();
    cells = Stream.concat(table.primaryKey().stream(), values.stream()).toList();
    cells.forEach(column -> positions.put(column.name(), positions.size()));
    regular = positionsOf(values.stream().filter(each -> each.kind() == Column.Kind.REGULAR));
    untimed = positionsOf(values.stream().filter(each -> !timed.contains(each)));
  }

  /**
   * Selects the indexed cells and their TTLs. For an index of key columns alone, it selects the
   * TTLs of the other columns, which saves a second read of every row.
   *
   * @param elementTtls whether Cassandra can select the TTLs of a collection's elements
   */
  static RowSelection indexed(IndexSchema schema, boolean elementTtls) {
    List<Column> values = indexedValues(schema);
    List<Column> timed =
        values.isEmpty()
            ? unindexedWithTtl(schema, elementTtls)
            : withTtl(values.stream(), elementTtls);
    return new RowSelection(schema.table(), values, timed);
  }

  static RowSelection keys(TableShape table) {
    return new RowSelection(table, List.of(), List.of());
  }

  /**
   * Selects the TTLs of the regular columns that are not indexed, without their values. Empty if
   * there are none, or if {@link #indexed} selects them already.
   */
  static Optional<RowSelection> unindexedTtls(IndexSchema schema, boolean elementTtls) {
    List<Column> timed = unindexedWithTtl(schema, elementTtls);
    return timed.isEmpty() || indexedValues(schema).isEmpty()
        ? Optional.empty()
        : Optional.of(new RowSelection(schema.table(), List.of(), timed));
  }

  private static List<Column> indexedValues(IndexSchema schema) {
    return schema.columns().stream().filter(each -> !each.isPrimaryKey()).toList();
  }

  private static List<Column> unindexedWithTtl(IndexSchema schema, boolean elementTtls) {
    Set<String> indexed = schema.columns().stream().map(Column::name).collect(toSet());
    return withTtl(
        schema.table().others().stream()
            .filter(each -> each.kind() == Column.Kind.REGULAR)
            .filter(each -> !indexed.contains(each.name()))
            .filter(each -> !each.type().equals(DataTypes.COUNTER)),
        elementTtls);
  }

  private static List<Column> withTtl(Stream<Column> columns, boolean elementTtls) {
    return columns.filter(each -> elementTtls || !each.isMultiCell()).toList();
  }

  /** Returns the select list. */
  String asCql() {
    return Stream.concat(
            cells.stream().map(Column::asCql),
            timed.stream().map(column -> "TTL(" + column.asCql() + ")"))
        .collect(joining(", "));
  }

  /**
   * Decodes the rows of a page. A partition that has only static cells gives no row.
   *
   * @param requestSecond the epoch second in which the request was sent, or an earlier one
   * @param repliedSecond the epoch second in which the reply arrived, or a later one
   */
  List<TableRow> rows(AsyncResultSet page, long requestSecond, long repliedSecond) {
    int partitionSize = table.partitionKey().size();
    int keySize = partitionSize + table.clustering().size();
    List<TableRow> rows = new ArrayList<>(page.remaining());
    for (Row row : page.currentPage()) {
      List<ByteBuffer> key = new ArrayList<>(keySize);
      for (int i = 0; i < keySize && row.getBytesUnsafe(i) != null; i++) {
        key.add(row.getBytesUnsafe(i));
      }
      if (key.size() < keySize) {
        continue;
      }
      int ttlSeconds = minTtlSeconds(row);
      rows.add(
          new TableRow(
              RowKey.of(key.subList(0, partitionSize), key.subList(partitionSize, keySize))
                  .canonical(table),
              column -> row.getBytesUnsafe(position(column)),
              ttlSeconds == Integer.MAX_VALUE
                  ? Expiry.NEVER
                  : new Expiry(requestSecond + ttlSeconds, repliedSecond + ttlSeconds + 1),
              keyOnly ? ttlSeconds != Integer.MAX_VALUE : hasAny(row, regular),
              hasAny(row, untimed)));
    }
    return rows;
  }

  private int minTtlSeconds(Row row) {
    int min = Integer.MAX_VALUE;
    for (int i = 0; i < timed.size(); i++) {
      ByteBuffer ttls = row.getBytesUnsafe(cells.size() + i);
      if (ttls != null) {
        for (ByteBuffer ttl : timed.get(i).isMultiCell() ? Cells.elements(ttls) : List.of(ttls)) {
          int seconds = ttl.remaining() == Integer.BYTES ? ttl.getInt(ttl.position()) : 0;
          min = seconds > 0 ? Math.min(min, seconds) : min;
        }
      }
    }
    return min;
  }

  private int position(Column column) {
    return requireNonNull(positions.get(column.name()), column.name());
  }

  private int[] positionsOf(Stream<Column> columns) {
    return columns.mapToInt(this::position).toArray();
  }

  private static boolean hasAny(Row row, int[] positions) {
    for (int position : positions) {
      if (row.getBytesUnsafe(position) != null) {
        return true;
      }
    }
    return false;
  }
}
