package dev.cqlgate.indexer.sync;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.commit.LocalBacklog;
import dev.cqlgate.indexer.journal.RescanTracker;
import dev.cqlgate.indexer.queue.ReindexQueue;
import dev.cqlgate.indexer.queue.WriteQueue;
import dev.cqlgate.indexer.reread.RereadScheduler;
import dev.cqlgate.indexer.scan.ScanProgress;
import dev.cqlgate.indexer.work.StuckCause;
import dev.cqlgate.indexer.work.TaskGroup;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Computes this gateway's backlog for one table, from the state of its queues and tasks. */
@ThreadSafe
final class TableBacklog implements LocalBacklog {
  private final WriteQueue writes;
  private final ReindexQueue reindexQueue;
  private final RereadScheduler rereads;
  private final RescanTracker rescans;
  private final ScanProgress progress;
  private final TaskGroup tasks;

  /** Describes the first row that cannot be read. Cleared once no reread is left. */
  private final AtomicReference<@Nullable String> unreadableRow = new AtomicReference<>();

  TableBacklog(
      WriteQueue writes,
      ReindexQueue reindexQueue,
      RereadScheduler rereads,
      RescanTracker rescans,
      ScanProgress progress,
      TaskGroup tasks) {
    this.writes = writes;
    this.reindexQueue = reindexQueue;
    this.rereads = rereads;
    this.rescans = rescans;
    this.progress = progress;
    this.tasks = tasks;
  }

  @Override
  public Backlog current() {
    return compute(writes::markedEnd);
  }

  @Override
  public Backlog approximate() {
    return compute(writes::approximateMarkedEnd);
  }

  @Override
  public void expedite(long marked) {
    writes.expedite(marked);
  }

  /** Returns what has kept the index from following its table for some time. Takes no lock. */
  Optional<StuckCause> stuckOn() {
    return tasks
        .stuckOn()
        .or(() -> Optional.ofNullable(unreadableRow.get()).map(row -> StuckCause.ROW));
  }

  /**
   * Shows an unreadable row as the backlog's problem. Returns false if another is shown already.
   */
  boolean showUnreadableRow(String description) {
    return unreadableRow.compareAndSet(null, description);
  }

  private Backlog compute(LongSupplier markedEnd) {
    // Read in the order in which work moves between the parts, so that none is missed meanwhile.
    long indexed = writes.indexedEnd();
    long marked = markedEnd.getAsLong();
    long deferred = writes.slowWrites() + reindexQueue.waiting() + rereads.waiting();
    long completedEpoch = rescans.completedEpoch();
    if (deferred == 0 && unreadableRow.get() != null) {
      unreadableRow.set(null);
    }
    return new Backlog(
        marked,
        indexed,
        writes.lagMillis(),
        deferred,
        rescans.rescanEpoch(),
        completedEpoch,
        progress.current(),
        tasks.problem().orElse(unreadableRow.get()));
  }
}
