package dev.cqlgate.indexer.sync;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.Generation;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.cluster.Heartbeat;
import dev.cqlgate.indexer.cluster.LocalWork;
import dev.cqlgate.indexer.cluster.Peer;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Keeps a {@link TableSync} for each index of the catalog. Thread-safe. */
public final class TableSyncs implements LocalWork {
  private final SyncContext context;
  private final WriteBarrier barrier;
  private final Predicate<String> buildHasBegun;
  private final RetryingTask follower;
  private final Map<UUID, TableSync> tables = new ConcurrentHashMap<>();
  private final Takeovers takeovers = new Takeovers();
  private Consumer<TableSync> addScans = table -> {};
  private Set<String> watchedCollections = Set.of();
  private volatile long watched;

  /**
   * Makes a set that is empty until it is started.
   *
   * @param buildHasBegun asks Cassandra whether a gateway has begun to fill the named collection
   */
  public TableSyncs(SyncContext context, WriteBarrier barrier, Predicate<String> buildHasBegun) {
    this.context = context;
    this.barrier = barrier;
    this.buildHasBegun = buildHasBegun;
    this.follower =
        new RetryingTask(
            "Following the catalog", context.workers(), Duration.ZERO, self -> follow());
  }

  /**
   * Takes up what the last run left. Call it before any write passes through this gateway.
   *
   * @param scans is given each new table before its work starts
   */
  public synchronized void start(Consumer<TableSync> scans) {
    addScans = scans;
    // A build that was defined after this read waits for the gateway, which has shown itself.
    context.catalog().refresh();
    CatalogSnapshot snapshot = context.catalog().snapshot();
    snapshot.indexes().forEach(index -> noteLosses(open(index)));
    context.journal().begin(tables.keySet());
    watchedCollections = collections(snapshot);
    context.journal().noteWatched(watchedCollections);
    watched = snapshot.revision();
    context.catalog().addListener(changed -> follower.wake());
    follower.wake();
  }

  private void noteLosses(TableSync table) {
    Journal journal = context.journal();
    Optional<Heartbeat> lastRun = context.gateways().lastRun();
    if (journal.mayHaveLostRecords()) {
      table.journal().lose("the system stopped before the journal was on the disk");
    } else if (journal.crashed()
        && lastRun.isEmpty()
        && !journal.watchedInLastRun().containsAll(table.collections())) {
      table
          .journal()
          .lose(
              "it was built after this gateway was given up, which may have taken writes even so");
    } else if (lastRun
        .map(report -> report.backlogs().get(table.uuid()))
        .filter(Backlog::needsRescan)
        .isPresent()) {
      table.journal().markIncomplete();
    }
  }

  /** The table's work, if it has an index. May wait for the disk. */
  public Optional<TableSync> find(TableId table) {
    return context.catalog().snapshot().find(table).map(this::open);
  }

  /** As {@link #find}, but takes no lock, and may miss an index that has only just appeared. */
  public Optional<TableSync> peek(SearchIndex index) {
    return Optional.ofNullable(tables.get(index.shape().uuid()));
  }

  private Collection<TableSync> all() {
    return List.copyOf(tables.values());
  }

  private TableSync open(SearchIndex index) {
    return peek(index).orElseGet(() -> create(index));
  }

  private synchronized TableSync create(SearchIndex index) {
    UUID uuid = index.shape().uuid();
    TableSync table = tables.get(uuid);
    if (table == null) {
      // First, since an earlier table of this name has meters of the same names.
      dropRetired();
      table = new TableSync(index.table(), uuid, context);
      addScans.accept(table);
      tables.put(uuid, table);
      table.start();
    }
    return table;
  }

  private synchronized void dropRetired() {
    for (TableSync table : all()) {
      if (table.index().isEmpty()) {
        table.stop();
        context.journal().drop(table.uuid());
        tables.remove(table.uuid());
      }
    }
  }

  private void follow() {
    CatalogSnapshot snapshot = context.catalog().snapshot();
    context.gateways().poke();
    dropRetired();
    Map<String, TableSync> fresh = new HashMap<>();
    for (SearchIndex index : snapshot.indexes()) {
      TableSync table = open(index);
      for (Generation generation : index.generations()) {
        if (!watchedCollections.contains(generation.collection())) {
          fresh.put(generation.collection(), table);
        }
      }
    }
    if (!fresh.isEmpty()) {
      barrier.await(fresh.values());
      fresh.forEach(this::catchUpIfLate);
      context.journal().noteWatched(collections(snapshot));
    }
    watchedCollections = collections(snapshot);
    watched = snapshot.revision();
    context.gateways().poke();
    tables.values().forEach(TableSync::wakeScans);
  }

  /** A build does not wait for a gateway that has been given up, as one is while it is cut off. */
  private void catchUpIfLate(String collection, TableSync table) {
    if (buildHasBegun.test(collection)) {
      table.journal().lose("it was built while this gateway was out of touch");
    }
  }

  private static Set<String> collections(CatalogSnapshot snapshot) {
    Set<String> names = new HashSet<>();
    snapshot
        .indexes()
        .forEach(index -> index.generations().forEach(each -> names.add(each.collection())));
    return names;
  }

  @Override
  public long revision() {
    return context.catalog().snapshot().revision();
  }

  @Override
  public long watched() {
    return watched;
  }

  @Override
  public Map<UUID, Backlog> backlogs() {
    Map<UUID, Backlog> backlogs = new HashMap<>();
    for (TableSync table : tables.values()) {
      Backlog backlog = table.backlog();
      if (backlog.owesWrites() || backlog.progress() != null || backlog.problem() != null) {
        backlogs.put(table.uuid(), backlog);
      }
    }
    return backlogs;
  }

  @Override
  public void takeOver(Peer lost) {
    // The lost gateway may have known an index that this one has not heard of.
    context.catalog().refresh();
    for (SearchIndex index : context.catalog().snapshot().indexes()) {
      if (lost.mayOwe(index.shape().uuid())) {
        takeovers.begin(lost, open(index));
      }
    }
  }

  @Override
  public void handBack(Peer peer) {
    takeovers.heard(peer);
  }

  @Override
  public void gatewaysChanged() {
    tables.values().forEach(TableSync::gatewaysChanged);
  }

  /** Whether every write is indexed, or cannot be just now. Hurries those that can. */
  public boolean isDrained() {
    boolean drained = true;
    for (TableSync table : tables.values()) {
      Backlog backlog = table.backlog();
      if (backlog.waiting() > 0 && backlog.problem() == null) {
        table.hurry();
        drained = false;
      }
    }
    return drained;
  }

  public void stop() {
    follower.stop();
    tables.values().forEach(TableSync::stop);
  }
}
