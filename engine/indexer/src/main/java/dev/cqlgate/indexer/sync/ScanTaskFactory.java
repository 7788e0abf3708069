package dev.cqlgate.indexer.sync;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.journal.RescanTracker;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.reindex.IndexHandle;
import dev.cqlgate.indexer.reindex.RowIndexers;
import dev.cqlgate.indexer.reread.Rereads;
import dev.cqlgate.indexer.scan.BuildBarrier;
import dev.cqlgate.indexer.scan.CollectionRepairer;
import dev.cqlgate.indexer.scan.IndexBuilder;
import dev.cqlgate.indexer.scan.Rescanner;
import dev.cqlgate.indexer.scan.ScanCheckpointStore;
import dev.cqlgate.indexer.scan.ScanExecutor;
import dev.cqlgate.indexer.scan.ScanProgress;
import dev.cqlgate.indexer.scan.WriteBarrier;
import dev.cqlgate.indexer.verify.ScheduledVerification;
import dev.cqlgate.indexer.verify.TableVerifier;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.TaskGroup;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;

/** Creates the tasks that scan a table: its build, its rescan and its scheduled verification. */
@ThreadSafe
public final class ScanTaskFactory {
  private static final Duration MIN_INTERVAL = Duration.ofMillis(20);

  private final ScanExecutor executor;
  private final ScanExecutor verifyExecutor;
  private final Duration verifyInterval;
  private final ScanCheckpointStore checkpoints;
  private final BuildBarrier buildBarrier;
  private final WriteBarrier writeBarrier;
  private final BiConsumer<TableId, UUID> finishBuild;
  private final Clock clock;

  /**
   * Takes what the scans of all tables share.
   *
   * @param verifyExecutor runs the scheduled verifications
   * @param verifyInterval zero for no scheduled verifications
   * @param finishBuild tells the catalog that a table's build of this id is complete
   */
  public ScanTaskFactory(
      ScanExecutor executor,
      ScanExecutor verifyExecutor,
      Duration verifyInterval,
      ScanCheckpointStore checkpoints,
      BuildBarrier buildBarrier,
      WriteBarrier writeBarrier,
      BiConsumer<TableId, UUID> finishBuild,
      Clock clock) {
    this.executor = executor;
    this.verifyExecutor = verifyExecutor;
    this.verifyInterval = verifyInterval;
    this.checkpoints = checkpoints;
    this.buildBarrier = buildBarrier;
    this.writeBarrier = writeBarrier;
    this.finishBuild = finishBuild;
    this.clock = clock;
  }

  /** Adds the tasks to the group, and returns them. */
  List<RetryingTask> addTo(
      TaskGroup tasks,
      IndexHandle index,
      BooleanSupplier inCharge,
      RowIndexers indexers,
      Rereads rereads,
      RescanTracker rescans,
      TableVerifier verifier,
      ScanProgress progress,
      IndexMeters meters) {
    CollectionRepairer repairer =
        new CollectionRepairer(indexers, executor, rereads, meters, clock);
    Runnable awaitWrites = () -> writeBarrier.await(List.of(rereads));
    List<RetryingTask> scans = new ArrayList<>();
    scans.add(
        tasks.add(
            "Building the search index on",
            MIN_INTERVAL,
            new IndexBuilder(
                index,
                inCharge,
                buildBarrier,
                repairer,
                checkpoints,
                progress,
                finishBuild,
                clock)));
    scans.add(
        tasks.add(
            "Repairing the search index on",
            MIN_INTERVAL,
            new Rescanner(index, rescans, awaitWrites, repairer, progress, meters)));
    if (!verifyInterval.isZero()) {
      scans.add(
          tasks.add(
              "Verifying the search index on",
              MIN_INTERVAL,
              new ScheduledVerification(
                  index, inCharge, verifier, verifyExecutor, checkpoints, verifyInterval, clock)));
    }
    return scans;
  }
}
