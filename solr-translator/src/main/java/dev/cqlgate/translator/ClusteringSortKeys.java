package dev.cqlgate.translator;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.translator.lucene.SortKey;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Cassandra's order of the rows in a partition, as sort keys. They end before the first clustering
 * column that the index cannot sort by.
 */
final class ClusteringSortKeys {
  private ClusteringSortKeys() {}

  /** Keeps each partition's rows together and in their order. */
  static List<SortKey> byPartition(TableShape table, IndexSchema schema) {
    List<SortKey> keys = keys(table, schema);
    return keys.isEmpty()
        ? keys
        : Stream.concat(Stream.of(new SortKey(DocumentFields.TOKEN, false)), keys.stream())
            .toList();
  }

  /**
   * The clustering keys that break the ties of an order. As in Cassandra, reversing the first
   * column reverses them all.
   */
  static List<SortKey> after(List<SortKey> order, TableShape table, IndexSchema schema) {
    List<SortKey> keys = keys(table, schema);
    boolean reversed =
        !keys.isEmpty() && !order.isEmpty() && order.get(0).equals(keys.get(0).reversed());
    return keys.stream()
        .filter(key -> !order.contains(key) && !order.contains(key.reversed()))
        .map(key -> reversed ? key.reversed() : key)
        .toList();
  }

  private static List<SortKey> keys(TableShape table, IndexSchema schema) {
    List<SortKey> keys = new ArrayList<>();
    for (Column column : table.clustering()) {
      ValuePath path = ValuePath.of(column);
      for (ValuePath part : Stream.concat(Stream.of(path), path.descendants()).toList()) {
        if (part.holdsTuples() && !part.isMultiValued()) {
          continue;
        }
        Optional<IndexField> field =
            schema
                .fieldOf(part.name())
                .filter(
                    own -> own.as(FieldRole.SORT).isPresent() && own.kind() != FieldKind.RANDOM);
        if (field.isEmpty()) {
          return keys;
        }
        keys.add(SortKey.byField(field.get(), column.descending()));
      }
    }
    return keys;
  }
}
