package dev.cqlgate.indexer.transfer;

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

/** What is selected of a row: its key, some cells, and the time that cells have left. */
final class Selection {
  private final TableShape table;
  private final List<Column> cells;
  private final List<Column> timed;
  private final Map<String, Integer> positions = new HashMap<>();
  private final int[] regular;
  private final int[] untimed;

  private Selection(TableShape table, List<Column> values, List<Column> timed) {
    this.table = table;
    this.timed = timed;
    cells = Stream.concat(table.primaryKey().stream(), values.stream()).toList();
    cells.forEach(column -> positions.put(column.name(), positions.size()));
    regular = positionsOf(values.stream().filter(each -> each.kind() == Column.Kind.REGULAR));
    untimed = positionsOf(values.stream().filter(each -> !timed.contains(each)));
  }

  /**
   * The indexed cells and their TTLs.
   *
   * @param elementTtls whether Cassandra tells the TTLs of a collection's elements, as 5.0 does
   */
  static Selection indexed(IndexSchema schema, boolean elementTtls) {
    List<Column> values = schema.columns().stream().filter(each -> !each.isPrimaryKey()).toList();
    return new Selection(schema.table(), values, withTtl(values.stream(), elementTtls));
  }

  static Selection keys(TableShape table) {
    return new Selection(table, List.of(), List.of());
  }

  /** The TTLs of the regular columns that are not indexed, without their values. */
  static Optional<Selection> unindexedTtls(IndexSchema schema, boolean elementTtls) {
    Set<String> indexed = schema.columns().stream().map(Column::name).collect(toSet());
    List<Column> timed =
        withTtl(
            schema.table().others().stream()
                .filter(each -> each.kind() == Column.Kind.REGULAR)
                .filter(each -> !indexed.contains(each.name()))
                .filter(each -> !each.type().equals(DataTypes.COUNTER)),
            elementTtls);
    return timed.isEmpty()
        ? Optional.empty()
        : Optional.of(new Selection(schema.table(), List.of(), timed));
  }

  private static List<Column> withTtl(Stream<Column> columns, boolean elementTtls) {
    return columns.filter(each -> elementTtls || !each.isMultiCell()).toList();
  }

  /** The select list. */
  String asCql() {
    return Stream.concat(
            cells.stream().map(Column::asCql),
            timed.stream().map(column -> "TTL(" + column.asCql() + ")"))
        .collect(joining(", "));
  }

  /**
   * The rows of a page. A partition that has only static cells has none.
   *
   * @param askedAt the epoch second in which the request was sent, or an earlier one
   */
  List<TableRow> rows(AsyncResultSet page, long askedAt) {
    long answeredAt = Expiry.now();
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
      int left = leastTimeLeft(row);
      rows.add(
          new TableRow(
              RowKey.of(key.subList(0, partitionSize), key.subList(partitionSize, keySize))
                  .canonical(table),
              column -> row.getBytesUnsafe(position(column)),
              left == Integer.MAX_VALUE
                  ? Expiry.NEVER
                  : new Expiry(askedAt + left, answeredAt + left + 1),
              hasAny(row, regular),
              hasAny(row, untimed)));
    }
    return rows;
  }

  private int leastTimeLeft(Row row) {
    int least = Integer.MAX_VALUE;
    for (int i = 0; i < timed.size(); i++) {
      ByteBuffer answer = row.getBytesUnsafe(cells.size() + i);
      if (answer != null) {
        for (ByteBuffer ttl :
            timed.get(i).isMultiCell() ? Cells.elements(answer) : List.of(answer)) {
          int seconds = ttl.remaining() == Integer.BYTES ? ttl.getInt(ttl.position()) : 0;
          least = seconds > 0 ? Math.min(least, seconds) : least;
        }
      }
    }
    return least;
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
