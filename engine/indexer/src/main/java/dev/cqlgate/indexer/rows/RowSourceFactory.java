package dev.cqlgate.indexer.rows;

import dev.cqlgate.schema.IndexSchema;

/** Creates a {@link RowSource} for each index schema. No method blocks. */
@FunctionalInterface
public interface RowSourceFactory {
  /**
   * Creates a source.
   *
   * @param elementTtls whether Cassandra can select the TTLs of a collection's elements
   */
  RowSource create(IndexSchema schema, boolean elementTtls, FetchSize fetchSize);
}
