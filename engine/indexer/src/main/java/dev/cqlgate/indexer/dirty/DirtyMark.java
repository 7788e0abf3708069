package dev.cqlgate.indexer.dirty;

import dev.cqlgate.types.ClusteringRange;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import org.jspecify.annotations.Nullable;

/**
 * Names rows that a write may change. It holds no values: the indexer reads those from Cassandra.
 *
 * @param prefix a whole key, or a partition key with any leading clustering columns; null for every
 *     row. It need not be canonical.
 * @param range narrows a prefix by the next clustering column
 */
public record DirtyMark(
    TableId table, @Nullable RowKey prefix, ClusteringRange range, @Nullable WriteTtl ttl) {
  /** Marks the rows whose keys start with the prefix. */
  public static DirtyMark of(TableId table, RowKey prefix) {
    return new DirtyMark(table, prefix, ClusteringRange.ALL, null);
  }

  /** Marks the whole table: for a TRUNCATE, or a write whose rows cannot be determined. */
  public static DirtyMark everyRow(TableId table) {
    return new DirtyMark(table, null, ClusteringRange.ALL, null);
  }

  public DirtyMark withTtl(WriteTtl newTtl) {
    return new DirtyMark(table, prefix, range, newTtl);
  }
}
