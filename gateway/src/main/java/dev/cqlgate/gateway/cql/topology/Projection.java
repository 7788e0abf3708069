package dev.cqlgate.gateway.cql.topology;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.Selector;
import dev.cqlgate.cql.Term;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.session.Query;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Applies a select list to the shown rows. Plain columns are picked here. For JSON and functions,
 * Cassandra evaluates the list with a row's cells bound in place of its columns.
 */
record Projection(Select select, String text, TableShape table, UserSession session) {
  private static final Set<String> AGGREGATES = Set.of("count", "min", "max", "sum", "avg");

  /** These need a real column, so they are asked of one that every node has written. */
  private static final Set<String> CELL_FUNCTIONS = Set.of("writetime", "maxwritetime", "ttl");

  CompletableFuture<List<List<ByteBuffer>>> of(List<NodeRow> rows) {
    if (rows.size() != 1 && selectors().stream().anyMatch(Projection::aggregates)) {
      return CompletableFuture.completedFuture(List.of(counts(rows)));
    }
    return Futures.all(rows.stream().map(this::of).toList());
  }

  private List<Selector> selectors() {
    return select.items().stream().map(Select.Item::selector).toList();
  }

  private CompletableFuture<List<ByteBuffer>> of(NodeRow row) {
    if (select.json() || !selectors().stream().allMatch(Selector.Column.class::isInstance)) {
      return evaluate(row);
    }
    List<ByteBuffer> cells = new ArrayList<>();
    if (select.items().isEmpty()) {
      table.columns().forEach(column -> cells.add(row.cell(column.name())));
    }
    selectors().forEach(column -> cells.add(row.cell(((Selector.Column) column).name())));
    return CompletableFuture.completedFuture(cells);
  }

  private List<ByteBuffer> counts(List<NodeRow> rows) {
    List<ByteBuffer> cells = new ArrayList<>();
    for (Selector selector : selectors()) {
      if (select.json()
          || !(selector instanceof Selector.CountAll || calls(selector, Set.of("count")))) {
        throw CqlError.invalid(
            table.id() + " lists gateways here, and can aggregate them only with a plain count");
      }
      long count = rows.stream().filter(row -> hasEveryColumn(selector, row)).count();
      cells.add(ByteBuffer.allocate(Long.BYTES).putLong(0, count));
    }
    return cells;
  }

  private static boolean hasEveryColumn(Selector selector, NodeRow row) {
    return selector
        .walk()
        .noneMatch(
            part -> part instanceof Selector.Column column && row.cell(column.name()) == null);
  }

  private CompletableFuture<List<ByteBuffer>> evaluate(NodeRow row) {
    List<@Nullable ByteBuffer> bound = new ArrayList<>();
    StringJoiner list = new StringJoiner(", ");
    if (select.items().isEmpty()) {
      table.columns().forEach(c -> list.add(marker(c, row, bound) + " AS " + c.asCql()));
    }
    for (Select.Item item : select.items()) {
      String name = item.alias().orElseGet(() -> nameOf(item.selector()));
      list.add(
          withCells(item.selector(), row, bound)
              + " AS "
              + CqlIdentifier.fromInternal(name).asCql(false));
    }
    String cql = "SELECT " + (select.json() ? "JSON " : "") + list + " FROM system.local";
    return session
        .queryOnce(Query.select(cql, BoundValues.positional(bound)))
        .thenApply(QueryResult::firstRow);
  }

  private String nameOf(Selector selector) {
    return selector instanceof Selector.Column column
        ? column.name()
        : selector.span().in(text).toLowerCase(Locale.ROOT);
  }

  private String withCells(Selector selector, NodeRow row, List<@Nullable ByteBuffer> bound) {
    if (selector instanceof Selector.Column named) {
      return marker(table.column(named.name()).orElseThrow(), row, bound);
    }
    if (selector instanceof Selector.Call call && calls(call, CELL_FUNCTIONS)) {
      return call.function().name() + "(release_version)";
    }
    if (selector instanceof Selector.Value value
        && value.term().walk().anyMatch(Term.Marker.class::isInstance)) {
      throw CqlError.invalid(
          table.id() + " lists gateways here, and takes no bind marker in its select list");
    }
    StringBuilder spliced = new StringBuilder();
    int copied = selector.span().start();
    for (Selector child : selector.children()) {
      spliced.append(text, copied, child.span().start()).append(withCells(child, row, bound));
      copied = child.span().end();
    }
    return spliced.append(text, copied, selector.span().end()).toString();
  }

  private static String marker(Column column, NodeRow row, List<@Nullable ByteBuffer> bound) {
    bound.add(row.cell(column.name()));
    return "(" + column.type().asCql(false, true) + ") ?";
  }

  private static boolean aggregates(Selector selector) {
    return selector
        .walk()
        .anyMatch(part -> part instanceof Selector.CountAll || calls(part, AGGREGATES));
  }

  private static boolean calls(Selector selector, Set<String> functions) {
    return selector instanceof Selector.Call call && functions.contains(call.function().name());
  }
}
