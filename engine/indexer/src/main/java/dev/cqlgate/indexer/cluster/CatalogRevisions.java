package dev.cqlgate.indexer.cluster;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.indexer.work.Signal;

/** The catalog revisions that this gateway has reached. No method blocks. */
@ThreadSafe
public final class CatalogRevisions {
  private final IndexCatalog catalog;
  private final Signal changes = new Signal();
  private volatile long journalled;

  public CatalogRevisions(IndexCatalog catalog) {
    this.catalog = catalog;
    catalog.addListener(snapshot -> changes.fire());
  }

  /** Returns the revision of the current snapshot. */
  public long known() {
    return catalog.snapshot().revision();
  }

  /**
   * Returns the latest revision for whose indexes every write is journalled, those in flight
   * included. It is zero until the journal is open.
   */
  public long journalled() {
    return journalled;
  }

  public void setJournalled(long revision) {
    journalled = revision;
    changes.fire();
  }

  /** Fires after each new snapshot of the catalog, and each change of {@link #journalled}. */
  public Signal changes() {
    return changes;
  }
}
