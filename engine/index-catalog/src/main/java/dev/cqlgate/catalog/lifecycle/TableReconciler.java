package dev.cqlgate.catalog.lifecycle;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.ActiveIndex;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.Definition;
import dev.cqlgate.catalog.LiveCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.catalog.StoredGeneration;
import dev.cqlgate.catalog.StoredState;
import dev.cqlgate.catalog.TableShapes;
import dev.cqlgate.concurrent.Clock;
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

/** Updates indexes whose tables were dropped, altered or truncated, through a gateway or not. */
@ThreadSafe
final class TableReconciler {
  private static final Logger LOG = LoggerFactory.getLogger(TableReconciler.class);

  /** Above this, a new collection is ready sooner than a rescan has deleted every document. */
  private static final long MAX_DOCUMENTS_TO_DELETE = 10_000;

  private final LiveCatalog catalog;
  private final DefinitionEditor definitions;
  private final IndexReloader reloader;
  private final TableProbe probe;
  private final SolrAdmin admin;
  private final Consumer<TableId> rescan;
  private final TableShapes shapes;
  private final Clock clock;

  TableReconciler(
      LiveCatalog catalog,
      DefinitionEditor definitions,
      IndexReloader reloader,
      TableProbe probe,
      SolrAdmin admin,
      Consumer<TableId> rescan,
      Clock clock) {
    this.catalog = catalog;
    this.definitions = definitions;
    this.reloader = reloader;
    this.probe = probe;
    this.admin = admin;
    this.rescan = rescan;
    this.shapes = catalog.shapes();
    this.clock = clock;
  }

  /** Runs one round. Each job goes to the runner, so that its failure does not stop the others. */
  void reconcile(Executor runner) {
    runner.execute(this::removeDroppedTables);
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

  void removeDroppedTables() {
    for (Definition definition : catalog.stored().definitions().values()) {
      TableId table = definition.table();
      if (shapes.find(table).filter(definition::belongsTo).isEmpty()
          && shapes.isCertainlyDropped(table, definition.tableUuid())) {
        definitions.removeOfDroppedTable(definition);
      }
    }
  }

  /**
   * Records a TRUNCATE whose rescan is in the journal. A large index also gets a new collection.
   */
  void onTruncate(TableShape table) {
    long truncatedAt = probe.lastTruncation(table);
    catalog.updateIndex(table.id(), index -> index.withTruncation(truncatedAt));
    ActiveIndex index = definitions.requireIndex(table);
    StoredGeneration serving = index.serving();
    if (serving.created() && admin.countDocuments(serving.collection()) > MAX_DOCUMENTS_TO_DELETE) {
      reloader.rebuild(table, index, CreationTimeout.brief(clock), ActiveIndex::withFilling);
    }
  }

  private void check(
      TableId table, ActiveIndex stored, CatalogSnapshot snapshot, Map<UUID, Long> truncations) {
    SearchIndex index = snapshot.find(table).orElse(null);
    if (index == null) {
      snapshot.fault(table).ifPresent(fault -> recordMissedWrites(table, stored));
    } else if (readsOtherColumns(index, stored)) {
      // The files may have been made for a change to the table that this gateway has not yet seen.
      catalog.refreshWithTables();
      if (catalog.snapshot().find(table).equals(Optional.of(index))) {
        LOG.info("The indexed columns of {} have changed; building its index again", table);
        reloader.rebuild(
            index.shape(),
            stored,
            CreationTimeout.brief(clock),
            IndexReloader.fillingBecause("its table has changed"));
      }
    } else if (truncations.getOrDefault(index.shape().uuid(), 0L) > stored.truncatedAt()) {
      rescan.accept(table);
      onTruncate(index.shape());
    }
  }

  private boolean readsOtherColumns(SearchIndex index, ActiveIndex stored) {
    IndexSchema newest = index.newest().schema();
    return !shapes.digest(newest).equals(stored.newest().configuration().columnsDigest());
  }

  /**
   * Writes to a faulty index's table are not journalled, so its collections cannot be used again.
   */
  private void recordMissedWrites(TableId table, ActiveIndex stored) {
    StoredGeneration newest = stored.newest();
    if (!newest.configuration().missedWrites()) {
      catalog.updateIndex(
          table,
          index ->
              index.with(
                  newest.collection(),
                  old ->
                      old.withConfiguration(
                          old.configuration().withMissedWrites(), old.retiredFields())));
    }
  }
}
