package dev.cqlgate.indexer.sync;

import dev.cqlgate.catalog.Generation;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.journal.TableJournal;
import dev.cqlgate.indexer.transfer.IndexingListener;
import dev.cqlgate.indexer.transfer.RowIndexer;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.StuckCause;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All that this gateway does to keep the index of one table in step. Thread-safe. */
public final class TableSync {
  private static final Logger LOG = LoggerFactory.getLogger(TableSync.class);
  private static final Duration SCAN_PACE = Duration.ofMillis(20);

  private final TableId id;
  private final UUID uuid;
  private final SyncContext context;
  private final List<RetryingTask> chores = new CopyOnWriteArrayList<>();
  private final List<RetryingTask> scans = new CopyOnWriteArrayList<>();
  private final TableJournal journal;
  private final RowIndexers copiers;
  private final RereadScheduler secondLooks;
  private final WideSlices wideSlices;
  private final LossCheck lossCheck;
  private final WriteTracker tracker;
  private final JournalConsumer writes;
  private final MarkLog upkeepLog;
  private final JournalConsumer upkeep;
  private final Expiries expiries;
  private final SyncMeters meters;
  private volatile @Nullable Double buildProgress;
  private volatile @Nullable Double repairProgress;
  private volatile @Nullable String unreadableRow;
  private volatile boolean stopped;

  TableSync(TableId id, UUID uuid, SyncContext context) {
    this.id = id;
    this.uuid = uuid;
    this.context = context;
    journal = context.journal().table(uuid, id.toString(), this::wakeScans);
    copiers = new RowIndexers(context.backends(), new Listener());
    MarkProcessor work = new MarkProcessor(this, context);
    Function<RetryingTask.Step, RetryingTask> indexing =
        step -> chore("Indexing", JournalConsumer.PACE, step);
    secondLooks =
        new RereadScheduler(
            journal,
            context.backends(),
            this::collections,
            work::applyAgain,
            step -> chore("Rereading rows of", JournalConsumer.PACE, step));
    wideSlices =
        new WideSlices(
            work::apply, step -> chore("Indexing a wide partition of", JournalConsumer.PACE, step));
    MarkLog writeLog = new MarkLog(journal, "writes");
    tracker =
        new WriteTracker(
            journal, writeLog, secondLooks::doubt, wideSlices::firstUnfinished, System::nanoTime);
    writes =
        new JournalConsumer(
            writeLog, Duration.ZERO, tracker, marks -> applyWrites(work, marks), indexing);
    upkeepLog = new MarkLog(journal, "upkeep");
    upkeep =
        new JournalConsumer(
            upkeepLog, Duration.ZERO, new JournalConsumer.Gate() {}, work::apply, indexing);
    expiries = new Expiries(this, this::isInCharge);
    lossCheck = new LossCheck(this, context);
    meters = new SyncMeters(context.registry(), id, this::glance);
  }

  public TableId id() {
    return id;
  }

  /** Cassandra's id of the table. */
  public UUID uuid() {
    return uuid;
  }

  /** The index as it is now; empty once it is gone. */
  public Optional<SearchIndex> index() {
    return context.catalog().snapshot().find(id).filter(found -> found.shape().uuid().equals(uuid));
  }

  /** One for each collection that takes writes now, the serving one first. */
  public List<RowIndexer> copiers() {
    return index().map(copiers::of).orElse(List.of());
  }

  /** The copier with the collection's newest schema. Cancels the caller's work if it is retired. */
  public RowIndexer copier(String collection) {
    return copiers().stream()
        .filter(copier -> copier.generation().collection().equals(collection))
        .findFirst()
        .orElseThrow(
            () ->
                new CancellationException(
                    "The search index on " + id + " was dropped or rebuilt."));
  }

  public TableJournal journal() {
    return journal;
  }

  public LossCheck lossCheck() {
    return lossCheck;
  }

  RereadScheduler secondLooks() {
    return secondLooks;
  }

  public SyncMeters meters() {
    return meters;
  }

  /** Whether this gateway should do what only one need do for the table. */
  public boolean isInCharge() {
    return context.gateways().roster().isInChargeOf(uuid);
  }

  /**
   * Adds work that is woken when the index, the set of gateways or the need for a rescan changes.
   */
  public void addScan(String doing, RetryingTask.Step step) {
    scans.add(chore(doing, SCAN_PACE, step));
  }

  /** Shows how far a build has come; null once it has ended. */
  public void showBuildProgress(@Nullable Double share) {
    buildProgress = share;
  }

  /** Shows how far a rescan has come; null once it has ended. */
  public void showRepairProgress(@Nullable Double share) {
    repairProgress = share;
  }

  private @Nullable Double progress() {
    Double build = buildProgress;
    return build == null ? repairProgress : build;
  }

  /** Reads rows again, in a way that outlasts a crash, and blocks until Solr has them. */
  public void refresh(List<RowKey> keys) {
    if (!keys.isEmpty()) {
      upkeepLog.append(keys.stream().map(Mark::of).toList());
      long end = upkeepLog.end();
      upkeep.chore().hurry();
      Blocking.get(context.workers().until(() -> stopped || upkeep.done() >= end));
    }
  }

  /** Has the table scanned again once every replica is up. */
  public void rescanWithAllReplicas() {
    secondLooks.awaitReplicas(List.of(Mark.of(null)));
  }

  /** Has the table scanned again a few times, for a write that may land at any time. */
  void doubtEveryRow() {
    secondLooks.doubt(List.of(Mark.of(null)));
  }

  /** May wait for the disk. */
  public Backlog backlog() {
    return backlog(tracker::marked);
  }

  /** As {@link #backlog}, but may lack a write that has only just ended. Takes no lock. */
  public Backlog glance() {
    return backlog(writes::end);
  }

  private Backlog backlog(LongSupplier marks) {
    // In the order in which work moves on, so that none is missed while it does.
    long done = writes.done();
    long indexed = Math.min(done, wideSlices.firstUnfinished());
    long marked = marks.getAsLong();
    long deferred = tracker.steppedOver() + upkeep.waiting() + secondLooks.waiting();
    long repaired = journal.lossesRepaired();
    if (deferred == 0 && unreadableRow != null) {
      unreadableRow = null;
    }
    return new Backlog(
        marked,
        indexed,
        Math.max(writes.lag().toMillis(), wideSlices.lagMillis()),
        deferred,
        journal.losses(),
        repaired,
        progress(),
        problem());
  }

  private @Nullable String problem() {
    for (RetryingTask chore : chores) {
      Optional<String> problem = chore.problem();
      if (problem.isPresent()) {
        return problem.get();
      }
    }
    return unreadableRow;
  }

  /** What has kept the index from following its table for some time. Takes no lock. */
  public Optional<StuckCause> stuckOn() {
    return chores.stream()
        .flatMap(chore -> chore.stuckOn().stream())
        .findFirst()
        .or(() -> Optional.ofNullable(unreadableRow).map(row -> StuckCause.ROW));
  }

  /** Stops gathering marks into batches: somebody waits for them. */
  public void hurry() {
    writes.chore().hurry();
  }

  void record(List<WriteTracker.Write> announced) {
    tracker.record(announced);
  }

  void writeEnded() {
    writes.chore().wake();
  }

  private void applyWrites(MarkProcessor work, List<Mark> marks) {
    work.applyQuickly(
        marks, slices -> wideSlices.offer(slices, writes.done(), marks.get(0).millis()));
  }

  List<String> collections() {
    return index().stream()
        .flatMap(index -> index.generations().stream())
        .map(Generation::collection)
        .toList();
  }

  private void awaitReplicas(Collection<RowKey> keys) {
    secondLooks.awaitReplicas(keys.stream().map(Mark::of).toList());
  }

  RetryingTask chore(String doing, Duration pace, RetryingTask.Step step) {
    RetryingTask chore = new RetryingTask(doing + " " + id, context.workers(), pace, step);
    chores.add(chore);
    return chore;
  }

  void start() {
    chores.forEach(RetryingTask::wake);
  }

  void wakeScans() {
    scans.forEach(RetryingTask::wake);
  }

  void gatewaysChanged() {
    wakeScans();
    expiries.relearn();
  }

  void stop() {
    stopped = true;
    chores.forEach(RetryingTask::stop);
    meters.remove();
  }

  private final class Listener implements IndexingListener {
    @Override
    public void sent(int count, long expiry) {
      meters.documents.increment(count);
      lossCheck.noteWrite();
      expiries.expect(expiry);
    }

    @Override
    public void doubtful(Collection<RowKey> keys) {
      secondLooks.doubt(keys.stream().map(Mark::of).toList());
    }

    @Override
    public void weaklyRead(Collection<RowKey> keys) {
      awaitReplicas(keys);
    }

    @Override
    public void unreadable(RowKey key, String reason) {
      awaitReplicas(List.of(key));
      Optional<SearchIndex> index = index();
      if (unreadableRow == null && index.isPresent()) {
        String row = Rejections.key(index.get().shape(), key);
        unreadableRow = "The row " + row + " cannot be read: " + reason;
        LOG.warn("Indexing {} goes on without a row, and keeps trying it. {}", id, unreadableRow);
      }
    }

    @Override
    public void rejected(RowKey key, String reason) {
      meters.rejected.increment();
      index()
          .ifPresent(
              index ->
                  LOG.warn(
                      "The row {} of {} cannot be indexed: {}",
                      Rejections.key(index.shape(), key),
                      id,
                      Rejections.reason(index, reason)));
    }
  }
}
