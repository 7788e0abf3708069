package dev.cqlgate.translator.select;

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
public final class FetchPlan {

  /**
   * Reads several rows whose keys differ in the last column alone, which takes a list.
   *
   * @param keyPosition where each row has that column, to tell whose it is
   */
  public record Grouped(String cql, int keyPosition) {}

  private final SelectList list;
  private final boolean json;
  private final int width;
  private final String ofNoRows;
  private final String ofOneRow;
  private final boolean byPartition;

  private final Optional<Grouped> grouped;

  private final Optional<String> ofTestedCells;
  private final int selected;

  /** Plans reads that also bring the columns by which a row is tested against the comparisons. */
  public FetchPlan(Select select, SelectList list, TableShape table, List<Column> tested) {
    this.list = list;
    this.json = select.json();
    this.width =
        select.items().isEmpty()
            ? table.columns().size()
            : select.items().size() + 1 + tested.size();
    this.selected = json || select.items().isEmpty() ? Integer.MAX_VALUE : select.items().size();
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
    this.ofNoRows = "SELECT " + list.cql() + from + each(table.partitionKey(), " IN ()");
    boolean testsInPlace = !json && !tested.isEmpty();
    // Cassandra refuses to restrict the clustering of a read that selects only static columns.
    this.byPartition = !testsInPlace && selectsOnlyStatics(select, table);
    this.ofOneRow =
        (testsInPlace ? extended : "SELECT " + list.cql())
            + (byPartition ? from + each(table.partitionKey(), " = ?") + " LIMIT 1" : byKey);
    // Every statement is given the values of the select list's markers.
    String withMarkers =
        list.markers().isEmpty() ? "" : list.cql().replaceFirst("^JSON ", "") + ", ";
    this.ofTestedCells =
        json && !tested.isEmpty()
            ? Optional.of("SELECT " + withMarkers + added + byKey)
            : Optional.empty();
    // Neither a JSON row nor one with a masked key says whose it is.
    this.grouped =
        json || last.masked()
            ? Optional.empty()
            : Optional.of(
                new Grouped(
                    extended + byKey.replaceFirst("= \\?$", "IN ?"),
                    extensible ? selected : key.size() - 1));
  }

  /** The caller's part of a row that was read, or of its columns: all but what the plan added. */
  public <T> List<T> selected(List<T> read) {
    return read.subList(0, Math.min(selected, read.size()));
  }

  /** Reads by the whole key what a row is tested by, where the row itself is JSON and cannot be. */
  public Optional<String> ofTestedCells() {
    return ofTestedCells;
  }

  /** The error for a select list that turns out to call a user's aggregate. */
  public InvalidSearchException aggregateRefused() {
    return SelectList.aggregateRefused(String.join("() or ", list.functions()) + "()");
  }

  /**
   * Touches no replica, yet has Cassandra judge the select list and give its columns. Only an
   * aggregate gives it a row.
   */
  public String ofNoRows() {
    return ofNoRows;
  }

  public String ofOneRow() {
    return ofOneRow;
  }

  /** The values of a key that {@link #ofOneRow()} takes. */
  public List<ByteBuffer> valuesOfOneRow(RowKey key) {
    return byPartition ? key.partition().components() : key.cells();
  }

  /** Present unless rows must be read one by one. */
  public Optional<Grouped> grouped() {
    return grouped;
  }

  /** The most cells in a row that is read. */
  public int width() {
    return width;
  }

  public List<Term.Marker> markers() {
    return list.markers();
  }

  /** Whether {@link #ofNoRows()} must rule out an aggregate before any row is read. */
  public boolean mayAggregate() {
    return !list.functions().isEmpty();
  }

  /** The caller's row: Cassandra's cells, with the hit's score and highlights in their places. */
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
