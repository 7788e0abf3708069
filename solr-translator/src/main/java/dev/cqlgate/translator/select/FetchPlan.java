package dev.cqlgate.translator.select;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.Selector;
import dev.cqlgate.cql.Term;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The statements that read the rows of hits from Cassandra. Each takes the values of the select
 * list's {@link #markers()} first, and those of the key after them.
 */
@ThreadSafe
public final class FetchPlan {

  /**
   * A statement that reads several rows whose keys differ only in the last column, which takes a
   * list.
   *
   * @param keyPosition the index of that column in each result row, by which a row is matched to
   *     its hit
   */
  public record Grouped(String cql, int keyPosition) {}

  /** No items are counted where the list starts with the primary key, as {@code *} does. */
  private record Shape(boolean json, int items, boolean onlyStatics) {}

  private final SelectList list;
  private final boolean json;
  private final int width;
  private final String metadataCql;
  private final String singleRowCql;
  private final boolean byPartition;

  private final Optional<Grouped> grouped;

  private final Optional<String> testedCellsCql;
  private final int selected;

  /**
   * Plans the reads. They also fetch the {@code tested} columns, to check that a row still meets
   * the comparisons.
   */
  public FetchPlan(Select select, SelectList list, TableShape table, List<Column> tested) {
    this(
        list,
        new Shape(select.json(), select.items().size(), selectsOnlyStatics(select, table)),
        table,
        tested);
  }

  private FetchPlan(SelectList list, Shape select, TableShape table, List<Column> tested) {
    this.list = list;
    this.json = select.json();
    this.width = select.items == 0 ? table.columns().size() : select.items + 1 + tested.size();
    this.selected = json || select.items == 0 ? Integer.MAX_VALUE : select.items;
    String from = " FROM " + table.id().asCql() + " WHERE ";
    List<Column> key = table.primaryKey();
    Column last = key.get(key.size() - 1);
    String byKey = from + each(key, " = ?");
    String added =
        Stream.concat(Stream.of(last), tested.stream())
            .map(Column::asCql)
            .collect(Collectors.joining(", "));
    boolean extensible = selected < Integer.MAX_VALUE;
    String extended = "SELECT " + list.cql() + (extensible ? ", " + added : "");
    this.metadataCql = "SELECT " + list.cql() + from + each(table.partitionKey(), " IN ()");
    boolean testsInPlace = !json && !tested.isEmpty();
    // Cassandra refuses to restrict the clustering of a read that selects only static columns.
    this.byPartition = !testsInPlace && select.onlyStatics;
    this.singleRowCql =
        (testsInPlace ? extended : "SELECT " + list.cql())
            + (byPartition ? from + each(table.partitionKey(), " = ?") + " LIMIT 1" : byKey);
    // Every statement is bound with the select list's values, so this one needs their markers too.
    String withMarkers =
        list.markers().isEmpty() ? "" : list.cql().replaceFirst("^JSON ", "") + ", ";
    this.testedCellsCql =
        json && !tested.isEmpty()
            ? Optional.of("SELECT " + withMarkers + added + byKey)
            : Optional.empty();
    // A grouped read matches rows to hits by the last key column. A JSON row has no such column,
    // and a masked one does not show the real value.
    this.grouped =
        json || last.masked()
            ? Optional.empty()
            : Optional.of(
                new Grouped(
                    extended + byKey.substring(0, byKey.lastIndexOf("= ?")) + "IN ?",
                    extensible ? selected : key.size() - 1));
  }

  /** Plans the reads of these columns, which must start with the primary key. */
  public static FetchPlan ofColumns(TableShape table, List<Column> columns) {
    return ofList(table, columns.stream().map(Column::asCql).collect(Collectors.joining(", ")));
  }

  /** Plans reads of {@code *}, for which Cassandra need not filter each row's cells. */
  public static FetchPlan ofAllColumns(TableShape table) {
    return ofList(table, "*");
  }

  private static FetchPlan ofList(TableShape table, String list) {
    return new FetchPlan(
        new SelectList(list, List.of(), List.of(), List.of()),
        new Shape(false, 0, false),
        table,
        List.of());
  }

  /** The cells or columns that the user selected, without those that this plan added. */
  public <T> List<T> selected(List<T> read) {
    return read.subList(0, Math.min(selected, read.size()));
  }

  /**
   * The statement that reads the tested columns by primary key. Only SELECT JSON needs it, because
   * a JSON row cannot be tested.
   */
  public Optional<String> testedCellsCql() {
    return testedCellsCql;
  }

  /** The error for a select list that turns out to call a user's aggregate. */
  public InvalidSearchException aggregateRefused() {
    return SelectList.aggregateRefused(String.join("() or ", list.functions()) + "()");
  }

  /**
   * A statement that matches no rows and contacts no replica. Cassandra still validates the select
   * list and returns its columns. It returns a row only if the list has an aggregate.
   */
  public String metadataCql() {
    return metadataCql;
  }

  public String singleRowCql() {
    return singleRowCql;
  }

  /** The values of a key that {@link #singleRowCql()} takes. */
  public List<ByteBuffer> valuesOfOneRow(RowKey key) {
    return byPartition ? key.partition().components() : key.cells();
  }

  /** Present unless rows must be read one by one. */
  public Optional<Grouped> grouped() {
    return grouped;
  }

  /** The maximum number of cells in a row that is read. */
  public int width() {
    return width;
  }

  public List<Term.Marker> markers() {
    return list.markers();
  }

  /** Whether {@link #metadataCql()} must rule out an aggregate before any row is read. */
  public boolean mayAggregate() {
    return !list.functions().isEmpty();
  }

  /** The result row: Cassandra's cells, with the hit's score and highlights filled in. */
  public List<ByteBuffer> complete(List<ByteBuffer> cells, Hit hit) {
    if (list.computed().isEmpty()) {
      return cells;
    }
    if (json) {
      return JsonRows.complete(cells.get(0), list.computed(), hit);
    }
    List<ByteBuffer> row = new ArrayList<>(cells);
    for (ComputedColumn column : list.computed()) {
      row.set(column.position(), column.cell(hit, row.get(column.position())));
    }
    return row;
  }

  private static boolean selectsOnlyStatics(Select select, TableShape table) {
    Set<Column.Kind> kinds =
        select.items().stream()
            .flatMap(item -> item.selector().walk())
            .flatMap(
                part ->
                    part instanceof Selector.Column named
                        ? table.column(named.name()).stream()
                        : Stream.empty())
            .map(Column::kind)
            .collect(Collectors.toSet());
    return kinds.contains(Column.Kind.STATIC)
        && !kinds.contains(Column.Kind.REGULAR)
        && !kinds.contains(Column.Kind.CLUSTERING);
  }

  private static String each(List<Column> columns, String condition) {
    return columns.stream()
        .map(column -> column.asCql() + condition)
        .collect(Collectors.joining(" AND "));
  }
}
