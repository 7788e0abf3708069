package dev.cqlgate.indexer.sync;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;

/** Words for rows that cannot be indexed. They give no masked value away. */
public final class Rejections {
  private static final int LONGEST_KEY = 200;

  private Rejections() {}

  public static String key(TableShape table, RowKey key) {
    if (table.primaryKey().stream().anyMatch(Column::masked)) {
      return "(a masked key)";
    }
    String text = key.describe(table);
    return text.length() > LONGEST_KEY ? text.substring(0, LONGEST_KEY) + "..." : text;
  }

  /** Solr's reasons quote the value at fault, and the id, which spells the key. */
  public static String reason(SearchIndex index, String reason) {
    return index.shape().columns().stream().anyMatch(Column::masked)
        ? "the reason is in Solr's log, since it may quote a masked column"
        : reason.replaceAll("\\p{Cntrl}+", " ");
  }
}
