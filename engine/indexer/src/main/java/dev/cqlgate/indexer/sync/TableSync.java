package dev.cqlgate.indexer.sync;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.commit.CommitAttempt;
import dev.cqlgate.indexer.commit.LocalBacklog;
import dev.cqlgate.indexer.expiry.ExpirySweeper;
import dev.cqlgate.indexer.journal.RescanTracker;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.queue.WriteQueue;
import dev.cqlgate.indexer.reindex.IndexHandle;
import dev.cqlgate.indexer.reread.Rereads;
import dev.cqlgate.indexer.sentinel.LossDetector;
import dev.cqlgate.indexer.verify.TableVerifier;
import dev.cqlgate.indexer.work.Signal;
import dev.cqlgate.indexer.work.StuckCause;
import dev.cqlgate.indexer.work.TaskGroup;
import dev.cqlgate.indexer.work.Waiter;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** The running indexing of one table on this gateway. {@link TableSyncFactory} assembles it. */
@ThreadSafe
public final class TableSync {
  private final IndexHandle index;
  private final TaskGroup tasks;
  private final Signal scanTrigger;
  private final Waiter waiter;
  private final RescanTracker rescans;
  private final WriteQueue writes;
  private final Rereads rereads;
  private final ExpirySweeper expirySweeper;
  private final LossDetector lossDetector;
  private final TableBacklog backlog;
  private final IndexMeters meters;
  private final TableVerifier verifier;
  private final Supplier<CommitAttempt> commits;

  TableSync(
      IndexHandle index,
      TaskGroup tasks,
      Signal scanTrigger,
      Waiter waiter,
      RescanTracker rescans,
      WriteQueue writes,
      Rereads rereads,
      ExpirySweeper expirySweeper,
      LossDetector lossDetector,
      TableBacklog backlog,
      IndexMeters meters,
      TableVerifier verifier,
      Supplier<CommitAttempt> commits) {
    this.index = index;
    this.tasks = tasks;
    this.scanTrigger = scanTrigger;
    this.waiter = waiter;
    this.rescans = rescans;
    this.writes = writes;
    this.rereads = rereads;
    this.expirySweeper = expirySweeper;
    this.lossDetector = lossDetector;
    this.backlog = backlog;
    this.meters = meters;
    this.verifier = verifier;
    this.commits = commits;
  }

  /** Returns the index as it is now, or empty if it was dropped. */
  public Optional<SearchIndex> currentIndex() {
    return index.current();
  }

  /** Returns where the marks of the table's writes go. */
  public WriteQueue writeQueue() {
    return writes;
  }

  public TableVerifier verifier() {
    return verifier;
  }

  public CommitAttempt newCommit() {
    return commits.get();
  }

  /** See {@link LocalBacklog#current}. */
  public Backlog backlog() {
    return backlog.current();
  }

  /** See {@link LocalBacklog#approximate}. */
  public Backlog approximateBacklog() {
    return backlog.approximate();
  }

  /** Returns what has kept the index from following its table for some time. Takes no lock. */
  public Optional<StuckCause> stuckOn() {
    return backlog.stuckOn();
  }

  /** See {@link LossDetector#isLossPossible}. */
  public boolean isLossPossible() {
    return lossDetector.isLossPossible();
  }

  /** Returns Cassandra's id of the table. */
  UUID uuid() {
    return index.uuid();
  }

  IndexHandle index() {
    return index;
  }

  RescanTracker rescans() {
    return rescans;
  }

  Rereads rereads() {
    return rereads;
  }

  void start() {
    tasks.start();
  }

  /** Makes the scan tasks check whether they have work. */
  void wakeScans() {
    scanTrigger.fire();
  }

  void groupChanged() {
    wakeScans();
    expirySweeper.refreshFromSolr();
  }

  /** Returns a future that completes once every write is indexed, or indexing has a problem. */
  CompletableFuture<Void> drain() {
    return waiter.until(
        () -> {
          Backlog current = backlog.current();
          backlog.expedite(current.marked());
          return current.waiting() == 0 || current.problem() != null || tasks.isStopped();
        });
  }

  void stop() {
    tasks.stop();
    meters.remove();
  }
}
