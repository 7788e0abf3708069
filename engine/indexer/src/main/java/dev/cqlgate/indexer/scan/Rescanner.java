package dev.cqlgate.indexer.scan;

import dev.cqlgate.indexer.journal.RescanTracker;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.reindex.IndexHandle;
import dev.cqlgate.indexer.rows.Ring;
import dev.cqlgate.indexer.work.RetryingTask;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;

/** Rescans a table whose index may lack writes that no mark in this gateway's journal names. */
public final class Rescanner implements RetryingTask.Step {
  private final IndexHandle index;
  private final RescanTracker rescans;
  private final Runnable awaitWrites;
  private final CollectionRepairer repairer;
  private final ScanProgress progress;
  private final IndexMeters meters;

  /** Where the running rescan resumes after a failure, by collection. */
  private final Map<String, Long> resumeTokens = new ConcurrentHashMap<>();

  /** The epoch that the running rescan covers. */
  private volatile long epoch;

  /**
   * Creates the step of a task.
   *
   * @param awaitWrites blocks until the writes now in flight have ended
   */
  public Rescanner(
      IndexHandle index,
      RescanTracker rescans,
      Runnable awaitWrites,
      CollectionRepairer repairer,
      ScanProgress progress,
      IndexMeters meters) {
    this.index = index;
    this.rescans = rescans;
    this.awaitWrites = awaitWrites;
    this.repairer = repairer;
    this.progress = progress;
    this.meters = meters;
  }

  @Override
  public void run(RetryingTask self) {
    if (isCancelled()) {
      resumeTokens.clear();
      progress.rescanEnded();
    }
    if (!rescans.isRescanRequired()) {
      return;
    }
    if (resumeTokens.isEmpty()) {
      epoch = rescans.rescanEpoch();
      awaitWrites.run();
    }
    for (String collection : index.collections()) {
      repairer.repair(
          collection,
          resumeTokens.getOrDefault(collection, Ring.FIRST),
          token -> {
            resumeTokens.put(collection, token);
            progress.rescanReached(token);
            self.reportProgress();
            if (isCancelled()) {
              throw new CancellationException("The rescan is no longer needed.");
            }
          });
      repairer.makeSearchable(collection);
    }
    resumeTokens.clear();
    // These come first, so that they are up to date for whoever waits for the completion.
    progress.rescanEnded();
    meters.countRescan();
    rescans.complete(epoch);
    // A rescan that became required meanwhile needs another run.
    self.wake();
  }

  /** Whether the running rescan, if there is one, is no longer needed. */
  private boolean isCancelled() {
    return rescans.completedEpoch() >= epoch;
  }
}
