package dev.cqlgate.indexer.fake;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.types.TableId;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** A catalog that has the index of {@link Readings}, or none. */
public final class FakeCatalog implements IndexCatalog {
  private final List<Consumer<CatalogSnapshot>> listeners = new CopyOnWriteArrayList<>();
  private volatile CatalogSnapshot snapshot = CatalogSnapshot.EMPTY;

  public void define(SearchIndex index) {
    publish(Map.of(index.table(), index));
  }

  public void drop() {
    publish(Map.of());
  }

  private void publish(Map<TableId, SearchIndex> indexes) {
    long revision = snapshot.revision() + 1;
    snapshot = new CatalogSnapshot(revision, revision, indexes, Map.of());
    listeners.forEach(listener -> listener.accept(snapshot));
  }

  @Override
  public CatalogSnapshot snapshot() {
    return snapshot;
  }

  @Override
  public void addListener(Consumer<CatalogSnapshot> listener) {
    listeners.add(listener);
  }

  @Override
  public void refresh() {}

  @Override
  public boolean isStoreBehind() {
    return false;
  }
}
