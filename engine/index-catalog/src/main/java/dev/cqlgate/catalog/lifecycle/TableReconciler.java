package dev.cqlgate.catalog.lifecycle;

import dev.cqlgate.catalog.ActiveIndex;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.Definition;
import dev.cqlgate.catalog.LiveCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.catalog.StoredGeneration;
import dev.cqlgate.catalog.StoredState;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.solr.SolrAdmin;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows what happens to indexed tables, through a gateway or not. Thread-safe. */
final class TableReconciler {
  private static final Logger LOG = LoggerFactory.getLogger(TableReconciler.class);

  /** Above this, a new collection is ready sooner than a rescan has deleted every document. */
  private static final long MOST_DOCUMENTS_TO_DELETE = 10_000;

  private final LiveCatalog catalog;
  private final Definitions definitions;
  private final Reloads reloads;
  private final TableProbe probe;
  private final SolrAdmin admin;
  private final Consumer<TableId> rescan;

  TableReconciler(
      LiveCatalog catalog,
      Definitions definitions,
      Reloads reloads,
      TableProbe probe,
      SolrAdmin admin,
      Consumer<TableId> rescan) {
    this.catalog = catalog;
    this.definitions = definitions;
    this.reloads = reloads;
    this.probe = probe;
    this.admin = admin;
    this.rescan = rescan;
  }

  /** Hands each job to the runner, which keeps one job's failure from the others. */
  void check(Executor runner) {
    runner.execute(this::forgetDroppedTables);
    CatalogSnapshot snapshot = catalog.snapshot();
    StoredState state = catalog.stored();
    if (state.revision() != snapshot.revision() || state.definitions().isEmpty()) {
      return;
    }
    Map<UUID, Long> truncations = probe.truncations();
    for (Definition definition : state.definitions().values()) {
      definition
          .active()
          .ifPresent(
              index ->
                  runner.execute(() -> check(definition.table(), index, snapshot, truncations)));
    }
  }

  void forgetDroppedTables() {
    for (Definition definition : catalog.stored().definitions().values()) {
      TableId table = definition.table();
      if (catalog.shapes().find(table).filter(definition::belongsTo).isEmpty()
          && catalog.shapes().isSurelyDropped(table, definition.tableUuid())) {
        definitions.removeOfDroppedTable(definition);
      }
    }
  }

  /** Notes a TRUNCATE whose rescan is in the journal, and empties a large index the quick way. */
  void followTruncation(TableShape table) {
    long truncatedAt = probe.lastTruncation(table);
    catalog.updateIndex(table.id(), index -> index.withTruncation(truncatedAt));
    ActiveIndex index = definitions.requireIndex(table);
    StoredGeneration serving = index.serving();
    if (serving.created()
        && admin.countDocuments(serving.collection()) > MOST_DOCUMENTS_TO_DELETE) {
      reloads.rebuild(table, index, CreationTimeout.brief(), ActiveIndex::withFilling);
    }
  }

  private void check(
      TableId table, ActiveIndex stored, CatalogSnapshot snapshot, Map<UUID, Long> truncations) {
    SearchIndex index = snapshot.find(table).orElse(null);
    if (index == null) {
      snapshot.fault(table).ifPresent(fault -> noteMissedWrites(table, stored));
    } else if (readsOtherColumns(index, stored)) {
      // This gateway may merely be the last to hear of the change that the files were made for.
      catalog.refreshWithTables();
      if (catalog.snapshot().find(table).equals(Optional.of(index))) {
        LOG.info("The indexed columns of {} have changed; building its index again", table);
        reloads.rebuild(
            index.shape(),
            stored,
            CreationTimeout.brief(),
            Reloads.because("its table has changed"));
      }
    } else if (truncations.getOrDefault(index.shape().uuid(), 0L) > stored.truncatedAt()) {
      rescan.accept(table);
      followTruncation(index.shape());
    }
  }

  private boolean readsOtherColumns(SearchIndex index, ActiveIndex stored) {
    IndexSchema newest = index.newest().schema();
    return !catalog.shapes().digest(newest).equals(stored.newest().configuration().columnsDigest());
  }

  /** Nobody watches the writes to a faulty index, so its collections cannot be carried on. */
  private void noteMissedWrites(TableId table, ActiveIndex stored) {
    StoredGeneration newest = stored.newest();
    if (!newest.configuration().missedWrites()) {
      catalog.updateIndex(
          table,
          index ->
              index.with(
                  newest.collection(),
                  old ->
                      old.withConfiguration(
                          old.configuration().havingMissedWrites(), old.retiredFields())));
    }
  }
}
