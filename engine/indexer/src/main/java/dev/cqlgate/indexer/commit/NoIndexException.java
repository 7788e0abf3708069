package dev.cqlgate.indexer.commit;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.types.TableId;

/** The table to commit has no index, or no longer has one. */
public final class NoIndexException extends RuntimeException {
  public NoIndexException(TableId table) {
    super(CatalogSnapshot.noIndex(table), null, false, false);
  }
}
