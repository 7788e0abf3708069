package dev.cqlgate.catalog.lifecycle;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.types.TableId;

/** A request that cannot be carried out as it stands. The message tells its user what to do. */
public final class LifecycleException extends RuntimeException {
  LifecycleException(String message) {
    super(message, null, false, false);
  }

  /** The error for any statement that needs an index where there is none. */
  public static LifecycleException noIndex(TableId table) {
    return new LifecycleException(CatalogSnapshot.noIndex(table));
  }
}
