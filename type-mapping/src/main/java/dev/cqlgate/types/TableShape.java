package dev.cqlgate.types;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.metadata.schema.ClusteringOrder;
import com.datastax.oss.driver.api.core.metadata.schema.ColumnMetadata;
import com.datastax.oss.driver.api.core.metadata.schema.TableMetadata;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * What the gateway needs to know of a table's definition.
 *
 * @param uuid Cassandra's id, which distinguishes a table from a dropped one of the same name
 * @param others the static and regular columns; held in the order of {@code SELECT *}
 * @param defaultTtlSeconds zero where rows do not expire by default
 */
public record TableShape(
    TableId id,
    UUID uuid,
    List<Column> partitionKey,
    List<Column> clustering,
    List<Column> others,
    int defaultTtlSeconds) {

  private static final CqlIdentifier DEFAULT_TTL = CqlIdentifier.fromCql("default_time_to_live");
  private static final Comparator<Column> SELECT_ORDER =
      Comparator.comparing(Column::kind)
          .thenComparing(
              column -> column.name().getBytes(StandardCharsets.UTF_8), Arrays::compareUnsigned);

  public TableShape {
    partitionKey = List.copyOf(partitionKey);
    clustering = List.copyOf(clustering);
    others = others.stream().sorted(SELECT_ORDER).toList();
  }

  /** A table without a default TTL, from its columns; key columns must be in key order. */
  public static TableShape of(TableId id, UUID uuid, List<Column> columns) {
    return of(id, uuid, columns, 0);
  }

  private static TableShape of(TableId id, UUID uuid, List<Column> columns, int ttlSeconds) {
    return new TableShape(
        id,
        uuid,
        columns.stream().filter(column -> column.kind() == Column.Kind.PARTITION_KEY).toList(),
        columns.stream().filter(column -> column.kind() == Column.Kind.CLUSTERING).toList(),
        columns.stream().filter(column -> !column.isPrimaryKey()).toList(),
        ttlSeconds);
  }

  /** Converts the driver's metadata. That has no column masks: see {@link #withMasked}. */
  public static TableShape from(TableMetadata table) {
    List<Column> columns = new ArrayList<>();
    for (ColumnMetadata column : table.getPartitionKey()) {
      columns.add(column(column, Column.Kind.PARTITION_KEY, false));
    }
    table
        .getClusteringColumns()
        .forEach(
            (column, order) ->
                columns.add(column(column, Column.Kind.CLUSTERING, order == ClusteringOrder.DESC)));
    List<ColumnMetadata> primaryKey = table.getPrimaryKey();
    for (ColumnMetadata column : table.getColumns().values()) {
      if (!primaryKey.contains(column)) {
        Column.Kind kind = column.isStatic() ? Column.Kind.STATIC : Column.Kind.REGULAR;
        columns.add(column(column, kind, false));
      }
    }
    return of(
        new TableId(table.getKeyspace().asInternal(), table.getName().asInternal()),
        table.getId().orElse(new UUID(0, 0)),
        columns,
        (Integer) Objects.requireNonNullElse(table.getOptions().get(DEFAULT_TTL), 0));
  }

  private static Column column(ColumnMetadata column, Column.Kind kind, boolean descending) {
    return new Column(column.getName().asInternal(), column.getType(), kind, descending, false);
  }

  /** This table with exactly the named columns masked, as in {@code system_schema.column_masks}. */
  public TableShape withMasked(Set<String> names) {
    List<Column> marked = new ArrayList<>();
    for (Column column : columns()) {
      boolean masked = names.contains(column.name());
      marked.add(
          new Column(column.name(), column.type(), column.kind(), column.descending(), masked));
    }
    return of(id, uuid, marked, defaultTtlSeconds);
  }

  /** The partition key, then the clustering columns. */
  public List<Column> primaryKey() {
    return concat(partitionKey, clustering);
  }

  /** Every column, in the order of {@code SELECT *}. */
  public List<Column> columns() {
    return concat(primaryKey(), others);
  }

  private static List<Column> concat(List<Column> first, List<Column> second) {
    if (second.isEmpty()) {
      return first;
    }
    List<Column> both = new ArrayList<>(first.size() + second.size());
    both.addAll(first);
    both.addAll(second);
    return Collections.unmodifiableList(both);
  }

  public Optional<Column> column(String name) {
    for (List<Column> group : List.of(partitionKey, clustering, others)) {
      for (Column column : group) {
        if (column.name().equals(name)) {
          return Optional.of(column);
        }
      }
    }
    return Optional.empty();
  }
}
