package dev.cqlgate.indexer.sync;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.types.TableId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Keeps a {@link TableSync} for each index of the catalog. */
@ThreadSafe
public final class TableSyncs {
  private final Supplier<CatalogSnapshot> catalog;
  private final TableSyncFactory factory;
  private final Journal journal;

  /** By Cassandra's id of the table. Changed only under the lock. */
  private final Map<UUID, TableSync> tables = new ConcurrentHashMap<>();

  public TableSyncs(Supplier<CatalogSnapshot> catalog, TableSyncFactory factory, Journal journal) {
    this.catalog = catalog;
    this.factory = factory;
    this.journal = journal;
  }

  /**
   * Returns the table's indexing, if it has an index, and starts it if need be. May wait for the
   * disk.
   */
  public Optional<TableSync> find(TableId table) {
    return catalog.get().find(table).map(this::open);
  }

  /** As {@link #find}, but takes no lock, and may miss an index that has only just appeared. */
  public Optional<TableSync> findStarted(SearchIndex index) {
    return Optional.ofNullable(tables.get(index.shape().uuid()));
  }

  /** Returns a future that completes once each table's writes are indexed, or it has a problem. */
  public CompletableFuture<Void> drain() {
    return CompletableFuture.allOf(
        all().stream().map(TableSync::drain).toArray(CompletableFuture<?>[]::new));
  }

  public void stop() {
    all().forEach(TableSync::stop);
  }

  List<TableSync> all() {
    return List.copyOf(tables.values());
  }

  Set<UUID> tableUuids() {
    return Set.copyOf(tables.keySet());
  }

  TableSync open(SearchIndex index) {
    return findStarted(index).orElseGet(() -> create(index));
  }

  /** Stops the indexing of tables that no longer have an index, and deletes their journals. */
  synchronized void removeDropped() {
    Map.copyOf(tables)
        .forEach(
            (uuid, table) -> {
              if (table.currentIndex().isEmpty()) {
                table.stop();
                journal.drop(uuid);
                tables.remove(uuid);
              }
            });
  }

  private synchronized TableSync create(SearchIndex index) {
    UUID uuid = index.shape().uuid();
    TableSync table = tables.get(uuid);
    if (table == null) {
      // This comes first, since a dropped table of the same name has meters of the same names.
      removeDropped();
      table = factory.create(index.table(), uuid);
      tables.put(uuid, table);
      table.start();
    }
    return table;
  }
}
