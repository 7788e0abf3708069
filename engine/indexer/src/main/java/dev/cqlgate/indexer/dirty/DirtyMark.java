package dev.cqlgate.indexer.dirty;

import dev.cqlgate.types.ClusteringRange;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import org.jspecify.annotations.Nullable;

/**
 * Rows that a write may change. A mark says where to look, never what will be found.
 *
 * @param prefix a whole key, or a partition key with any leading clustering columns; null for every
 *     row. It need not be canonical.
 * @param range narrows a prefix by the next clustering column
 */
public record DirtyMark(
    TableId table, @Nullable RowKey prefix, ClusteringRange range, @Nullable WriteTtl ttl) {
  /** The rows whose keys start as the prefix does. */
  public static DirtyMark of(TableId table, RowKey prefix) {
    return new DirtyMark(table, prefix, ClusteringRange.ALL, null);
  }

  /** For a TRUNCATE, or a write whose rows cannot be told. */
  public static DirtyMark everyRow(TableId table) {
    return new DirtyMark(table, null, ClusteringRange.ALL, null);
  }

  public DirtyMark withTtl(WriteTtl newTtl) {
    return new DirtyMark(table, prefix, range, newTtl);
  }
}
