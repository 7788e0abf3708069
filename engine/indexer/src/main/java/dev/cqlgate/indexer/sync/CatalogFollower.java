package dev.cqlgate.indexer.sync;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.Generation;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.cluster.CatalogRevisions;
import dev.cqlgate.indexer.cluster.Group;
import dev.cqlgate.indexer.cluster.Heartbeat;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.journal.RescanTracker;
import dev.cqlgate.indexer.scan.WriteBarrier;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.Scheduler;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Starts and stops the indexing of tables as the catalog changes, and tells the other gateways the
 * revision for which this one journals every write.
 */
@ThreadSafe
public final class CatalogFollower {
  private final IndexCatalog catalog;
  private final CatalogRevisions revisions;
  private final TableSyncs tables;
  private final Journal journal;
  private final Group group;
  private final WriteBarrier barrier;
  private final Predicate<String> buildHasBegun;

  private final RetryingTask task;
  private volatile Set<String> journalledCollections = Set.of();

  /**
   * Creates a follower that does nothing until it is started.
   *
   * @param buildHasBegun asks Cassandra whether a gateway has begun to fill the named collection
   */
  public CatalogFollower(
      IndexCatalog catalog,
      CatalogRevisions revisions,
      TableSyncs tables,
      Journal journal,
      Group group,
      WriteBarrier barrier,
      Predicate<String> buildHasBegun,
      Scheduler scheduler,
      Clock clock) {
    this.catalog = catalog;
    this.revisions = revisions;
    this.tables = tables;
    this.journal = journal;
    this.group = group;
    this.barrier = barrier;
    this.buildHasBegun = buildHasBegun;
    this.task =
        new RetryingTask(
            "Following the catalog", scheduler, clock, Duration.ZERO, self -> follow());
  }

  /**
   * Resumes the work that the last run left. Call it before any write passes through this gateway.
   *
   * @param lastRun the last heartbeat of that run; empty if the gateway is new, or was taken over
   */
  public void start(Optional<Heartbeat> lastRun) {
    // A build that is defined after this read waits for this gateway, which has a heartbeat by now.
    catalog.refresh();
    CatalogSnapshot snapshot = catalog.snapshot();
    for (SearchIndex index : snapshot.indexes()) {
      requireRescanIfMarksWereLost(index, tables.open(index).rescans(), lastRun);
    }
    journal.begin(tables.tableUuids());
    journalledCollections = collections(snapshot);
    journal.recordJournalledCollections(journalledCollections);
    revisions.setJournalled(snapshot.revision());
    catalog.addListener(changed -> task.wake());
    task.wake();
  }

  public void stop() {
    task.stop();
  }

  private void requireRescanIfMarksWereLost(
      SearchIndex index, RescanTracker rescans, Optional<Heartbeat> lastRun) {
    if (journal.mayHaveLostRecords()) {
      rescans.requireRescan("the system stopped before the journal was on the disk");
    } else if (journal.crashed()
        && lastRun.isEmpty()
        && !journal.collectionsJournalledInLastRun().containsAll(collections(index).toList())) {
      rescans.requireRescan(
          "it was built after this gateway was given up, which may have taken writes even so");
    } else if (lastRun
        .map(heartbeat -> heartbeat.backlogs().get(index.shape().uuid()))
        .filter(Backlog::needsRescan)
        .isPresent()) {
      rescans.requireRescan();
    }
  }

  private void follow() {
    CatalogSnapshot snapshot = catalog.snapshot();
    group.exchangeSoon();
    tables.removeDropped();
    Map<String, TableSync> added = new HashMap<>();
    for (SearchIndex index : snapshot.indexes()) {
      TableSync table = tables.open(index);
      collections(index)
          .filter(collection -> !journalledCollections.contains(collection))
          .forEach(collection -> added.put(collection, table));
    }
    if (!added.isEmpty()) {
      barrier.await(added.values().stream().map(TableSync::rereads).toList());
      added.forEach(
          (collection, table) -> requireRescanIfBuildHasBegun(collection, table.rescans()));
      journal.recordJournalledCollections(collections(snapshot));
    }
    journalledCollections = collections(snapshot);
    revisions.setJournalled(snapshot.revision());
    group.exchangeSoon();
    tables.all().forEach(TableSync::wakeScans);
  }

  /** A build does not wait for a gateway that was taken over, as happens while it is cut off. */
  private void requireRescanIfBuildHasBegun(String collection, RescanTracker rescans) {
    if (buildHasBegun.test(collection)) {
      rescans.requireRescan("it was built while this gateway was out of touch");
    }
  }

  private static Set<String> collections(CatalogSnapshot snapshot) {
    return snapshot.indexes().stream()
        .flatMap(CatalogFollower::collections)
        .collect(Collectors.toUnmodifiableSet());
  }

  private static Stream<String> collections(SearchIndex index) {
    return index.generations().stream().map(Generation::collection);
  }
}
