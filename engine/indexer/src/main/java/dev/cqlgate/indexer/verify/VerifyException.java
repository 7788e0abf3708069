package dev.cqlgate.indexer.verify;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.types.TableId;

/** A verification could not be finished. The message is fit to be shown to a user. */
public final class VerifyException extends RuntimeException {
  VerifyException(String message) {
    super(message, null, false, false);
  }

  static VerifyException noIndex(TableId table) {
    return new VerifyException(CatalogSnapshot.noIndex(table));
  }
}
