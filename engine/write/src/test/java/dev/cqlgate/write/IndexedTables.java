package dev.cqlgate.write;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.cql.StatementParser;
import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.ClusteringRange;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.Column.Kind;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * Indexed tables in the keyspace {@code ks}, to plan writes against. {@code t} has the key {@code
 * (p, c, d)} and the static columns {@code owner}, which is indexed, and {@code note}.
 */
final class IndexedTables {
  private static final StatementParser PARSER = new StatementParser(8);

  final FakeSession cassandra = new FakeSession();
  private final MeterRegistry meters = new SimpleMeterRegistry();
  private final WritePlanner writes = new WritePlanner(PARSER, meters);
  private final Map<TableId, IndexedTable> tables = new HashMap<>();

  IndexedTables() {
    add(
        "t",
        new Column("p", DataTypes.INT, Kind.PARTITION_KEY),
        new Column("c", DataTypes.INT, Kind.CLUSTERING),
        new Column("d", DataTypes.INT, Kind.CLUSTERING),
        new Column("owner", DataTypes.TEXT, Kind.STATIC),
        new Column("note", DataTypes.TEXT, Kind.STATIC),
        new Column("v", DataTypes.INT, Kind.REGULAR));
  }

  /** Adds the table {@code keyed}, whose only key is {@code k}. */
  void keyedBy(DataType type) {
    add("keyed", new Column("k", type, Kind.PARTITION_KEY));
  }

  /** Adds the table {@code leases (k, v, tags)}, which has a default TTL. */
  void addLeases(int defaultTtlSeconds) {
    TableId id = new TableId("ks", "leases");
    TableShape shape =
        new TableShape(
            id,
            new UUID(0, 0),
            List.of(new Column("k", DataTypes.INT, Kind.PARTITION_KEY)),
            List.of(),
            List.of(
                new Column("v", DataTypes.INT, Kind.REGULAR),
                new Column("tags", DataTypes.setOf(DataTypes.INT), Kind.REGULAR)),
            defaultTtlSeconds);
    tables.put(id, new IndexedTable(shape, Set.of()));
  }

  WritePlan plan(String text) {
    return writes.plan(text, "ks", id -> Optional.ofNullable(tables.get(id)));
  }

  WriteAnalysis analyze(String text, BoundValues values) {
    return plan(text).analyze(cassandra, values).join();
  }

  /** Returns each mark, such as {@code row p=1, c=2, d=3} or {@code table ks.t}. */
  List<String> marks(String text, BoundValues values) {
    return analyze(text, values).marks().stream().map(this::describe).toList();
  }

  List<String> marks(String text, BoundValue... values) {
    return marks(text, new BoundValues(List.of(values), List.of()));
  }

  double rescans(String scope) {
    return meters.get("cqlgate.writes.rescans").tag("scope", scope).counter().count();
  }

  /** Makes a value of whole numbers in a row, from which lists and tuples can be spelled too. */
  static BoundValue ints(int... numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(numbers.length * Integer.BYTES);
    Arrays.stream(numbers).forEach(bytes::putInt);
    return BoundValue.of(bytes.flip());
  }

  private void add(String name, Column... columns) {
    TableId id = new TableId("ks", name);
    Set<String> statics = name.equals("t") ? Set.of("owner") : Set.of();
    tables.put(id, new IndexedTable(TableShape.of(id, new UUID(0, 0), List.of(columns)), statics));
  }

  private String describe(DirtyMark mark) {
    TableShape shape = tables.get(mark.table()).shape();
    if (mark.prefix() == null) {
      return "table " + mark.table();
    }
    boolean whole = mark.prefix().clustering().size() == shape.clustering().size();
    return (whole ? "row " : "rows ")
        + mark.prefix().describe(shape)
        + describe(" >", mark.range().lower())
        + describe(" <", mark.range().upper());
  }

  private static String describe(String operator, Optional<ClusteringRange.Bound> end) {
    return end.map(bound -> operator + (bound.inclusive() ? "=" : "") + bound.value().getInt(0))
        .orElse("");
  }
}
