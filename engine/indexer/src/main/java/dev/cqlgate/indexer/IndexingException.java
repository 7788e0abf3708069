package dev.cqlgate.indexer;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.types.TableId;

/** The indexer could not do what was asked. The message is fit to be shown to a user. */
public final class IndexingException extends RuntimeException {
  IndexingException(String message) {
    super(message, null, false, false);
  }

  static IndexingException noIndex(TableId table) {
    return new IndexingException(CatalogSnapshot.noIndex(table));
  }
}
