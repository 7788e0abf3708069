package dev.cqlgate.catalog;

import com.google.errorprone.annotations.ThreadSafe;
import java.util.function.Consumer;

/** The search indexes of a group of gateways, as this one knows them. */
@ThreadSafe
public interface IndexCatalog {

  /** The latest state. It takes no lock, so an event loop may call it for every statement. */
  CatalogSnapshot snapshot();

  /**
   * Calls the listener with each later snapshot, in order, once {@link #snapshot()} returns it. The
   * listener must be quick, and must not refresh the catalog.
   */
  void addListener(Consumer<CatalogSnapshot> listener);

  /** Reads Cassandra now, and blocks until the snapshot has every change stored before the call. */
  void refresh();

  /** Whether Cassandra returns older definitions than the snapshot's, or none. */
  boolean isStoreBehind();
}
