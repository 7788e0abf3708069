package dev.cqlgate.write;

import dev.cqlgate.catalog.Generation;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.util.HashSet;
import java.util.Set;

/**
 * A table with a search index.
 *
 * @param indexedStatics the static columns that the index reads; each is in the document of every
 *     row of its partition
 */
record IndexedTable(TableShape shape, Set<String> indexedStatics) {
  static IndexedTable of(SearchIndex index) {
    Set<String> statics = new HashSet<>();
    for (Generation generation : index.generations()) {
      for (Column column : generation.schema().columns()) {
        if (column.kind() == Column.Kind.STATIC) {
          statics.add(column.name());
        }
      }
    }
    return new IndexedTable(index.shape(), statics);
  }

  /**
   * Tells which documents a write to a column can change. A regular column counts even if it is not
   * indexed, because its cell can be all that makes a row exist, and the row's key is indexed. So
   * does an unknown one, which may just have been added.
   */
  WriteScope scopeOf(String column) {
    if (indexedStatics.contains(column)) {
      return WriteScope.PARTITIONS;
    }
    return switch (shape.column(column).map(Column::kind).orElse(Column.Kind.REGULAR)) {
      case STATIC -> WriteScope.NOTHING;
      case PARTITION_KEY -> shape.clustering().isEmpty() ? WriteScope.ROWS : WriteScope.NOTHING;
      case CLUSTERING, REGULAR -> WriteScope.ROWS;
    };
  }
}
