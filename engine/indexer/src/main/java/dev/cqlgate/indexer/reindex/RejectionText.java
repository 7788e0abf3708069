package dev.cqlgate.indexer.reindex;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;

/** Describes rows that cannot be indexed, without revealing a masked value. */
public final class RejectionText {
  private static final int MAX_KEY_CHARS = 200;

  private RejectionText() {}

  public static String key(TableShape table, RowKey key) {
    if (table.primaryKey().stream().anyMatch(Column::masked)) {
      return "(a masked key)";
    }
    String text = key.describe(table);
    return text.length() > MAX_KEY_CHARS ? text.substring(0, MAX_KEY_CHARS) + "..." : text;
  }

  /**
   * Hides the reason if any column is masked: Solr quotes the bad value, and the id encodes the
   * key.
   */
  public static String reason(SearchIndex index, String reason) {
    return index.shape().columns().stream().anyMatch(Column::masked)
        ? "the reason is in Solr's log, since it may quote a masked column"
        : reason.replaceAll("\\p{Cntrl}+", " ");
  }
}
