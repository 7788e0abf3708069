package dev.cqlgate.catalog.lifecycle;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.metadata.schema.KeyspaceMetadata;
import dev.cqlgate.catalog.ActiveIndex;
import dev.cqlgate.catalog.Configuration;
import dev.cqlgate.catalog.Definition;
import dev.cqlgate.catalog.LiveCatalog;
import dev.cqlgate.catalog.StoredGeneration;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;

/** The catalog as statements use it: fresh, with errors for users, and in step on all gateways. */
final class Definitions {
  /** Beyond this a gateway that has not seen a change is most likely dead, and not yet missed. */
  private static final Duration LONGEST_SPREAD = Duration.ofSeconds(10);

  private final LiveCatalog catalog;
  private final CqlSession session;
  private final LongFunction<CompletableFuture<Void>> seenByAll;

  Definitions(
      LiveCatalog catalog, CqlSession session, LongFunction<CompletableFuture<Void>> seenByAll) {
    this.catalog = catalog;
    this.session = session;
    this.seenByAll = seenByAll;
  }

  /** Reads the catalog and the tables anew. Every statement starts with this. */
  Optional<TableShape> findTable(TableId table) {
    catalog.refreshWithTables();
    return catalog.shapes().find(table);
  }

  TableShape requireTable(TableId table) {
    if (table.keyspace().equals(catalog.keyspace().name())) {
      throw new LifecycleException(
          table + " is in the gateway's own keyspace, whose tables cannot have a search index.");
    }
    return findTable(table).orElseThrow(() -> new LifecycleException(whyMissing(table)));
  }

  /** What is stored for a table: a blank definition if nothing is. */
  Definition of(TableShape table) {
    return orBlank(table, catalog.stored().find(table.id()));
  }

  ActiveIndex requireIndex(TableShape table) {
    return indexOf(of(table));
  }

  static ActiveIndex indexOf(Definition definition) {
    return definition.active().orElseThrow(() -> LifecycleException.noIndex(definition.table()));
  }

  boolean isUnreadable(TableId table) {
    return catalog.stored().unreadable().containsKey(table);
  }

  /** Changes what only statements read, so no other gateway has to be waited for. */
  long change(TableShape table, UnaryOperator<Definition> change) {
    return catalog.update(
        table.id(), current -> Optional.of(change.apply(orBlank(table, current))));
  }

  /** Changes a definition, and returns once every gateway acts on it. */
  void publish(TableShape table, UnaryOperator<Definition> change) {
    spread(change(table, change));
  }

  /**
   * Changes an index whose next state was prepared from the given one.
   *
   * @throws SupersededException if it has got other files or collections since
   */
  void publishIndex(TableShape table, ActiveIndex basis, UnaryOperator<ActiveIndex> change) {
    publish(
        table,
        definition ->
            definition.withActive(
                definition
                    .active()
                    .filter(now -> configurations(basis).containsAll(configurations(now)))
                    .map(change)
                    .orElseThrow(SupersededException::new)));
  }

  void remove(TableId table) {
    spread(catalog.update(table, current -> Optional.empty()));
  }

  /** Removes a definition, unless a later table of the same name has got one since. */
  void removeOfDroppedTable(Definition dropped) {
    catalog.update(
        dropped.table(),
        current -> current.filter(now -> !now.tableUuid().equals(dropped.tableUuid())));
  }

  private void spread(long revision) {
    CompletableFuture<Void> seen = seenByAll.apply(revision);
    try {
      Blocking.completes(seen, LONGEST_SPREAD);
    } finally {
      seen.cancel(false);
    }
  }

  private static List<Configuration> configurations(ActiveIndex index) {
    return index.generations().stream().map(StoredGeneration::configuration).toList();
  }

  private Definition orBlank(TableShape table, Optional<Definition> stored) {
    String unreadable = catalog.stored().unreadable().get(table.id());
    if (unreadable != null) {
      throw new LifecycleException(unreadable);
    }
    if (stored.isPresent() && stored.get().belongsTo(table)) {
      return stored.get();
    }
    if (stored.isPresent()
        && !catalog.shapes().isSurelyDropped(table.id(), stored.get().tableUuid())) {
      throw new LifecycleException(
          "Table " + table.id() + " has just been dropped and made again. Try once more.");
    }
    return new Definition(table.id(), table.uuid(), IndexResources.EMPTY, Optional.empty());
  }

  private String whyMissing(TableId table) {
    Map<CqlIdentifier, KeyspaceMetadata> keyspaces = session.getMetadata().getKeyspaces();
    KeyspaceMetadata keyspace = keyspaces.get(CqlIdentifier.fromInternal(table.keyspace()));
    if (keyspace == null) {
      return "Keyspace %s does not exist, or is one of Cassandra's own."
          .formatted(table.keyspace());
    }
    return keyspace
        .getView(CqlIdentifier.fromInternal(table.name()))
        .map(
            view ->
                "%s is a materialized view, which cannot have a search index. Index its table, %s."
                    .formatted(table, view.getBaseTable().asInternal()))
        .orElseGet(
            () ->
                "Table %s does not exist. Create it first, or check its name and letter case."
                    .formatted(table));
  }
}
