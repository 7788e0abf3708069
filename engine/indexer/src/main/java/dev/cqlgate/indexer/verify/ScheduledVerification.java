package dev.cqlgate.indexer.verify;

import dev.cqlgate.catalog.Generation;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.reindex.IndexHandle;
import dev.cqlgate.indexer.rows.Ring;
import dev.cqlgate.indexer.scan.ScanCheckpoint;
import dev.cqlgate.indexer.scan.ScanCheckpointStore;
import dev.cqlgate.indexer.scan.ScanCheckpointer;
import dev.cqlgate.indexer.scan.ScanExecutor;
import dev.cqlgate.indexer.work.RetryingTask;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Verifies and repairs one index at intervals, while this gateway is in charge of it. The schedule
 * is kept in Cassandra, so a restart neither repeats nor postpones a verification. Confined to its
 * task.
 */
public final class ScheduledVerification implements RetryingTask.Step {
  private static final Logger LOG = LoggerFactory.getLogger(ScheduledVerification.class);
  private static final Duration BUSY_DELAY = Duration.ofMinutes(1);

  private final IndexHandle index;
  private final BooleanSupplier inCharge;
  private final TableVerifier verifier;
  private final ScanExecutor executor;
  private final ScanCheckpointStore checkpoints;
  private final Duration interval;
  private final Clock clock;

  private final String name;

  /** Cached, to save a read whenever the task is woken for another reason. */
  private @Nullable Instant notBefore;

  public ScheduledVerification(
      IndexHandle index,
      BooleanSupplier inCharge,
      TableVerifier verifier,
      ScanExecutor executor,
      ScanCheckpointStore checkpoints,
      Duration interval,
      Clock clock) {
    this.index = index;
    this.inCharge = inCharge;
    this.verifier = verifier;
    this.executor = executor;
    this.checkpoints = checkpoints;
    this.interval = interval;
    this.clock = clock;
    this.name = "verify " + index.uuid();
  }

  @Override
  public void run(RetryingTask self) {
    if (!isAssigned()) {
      return;
    }
    if (notBefore == null || !notBefore.isAfter(now())) {
      notBefore = runIfDue(self);
    }
    self.wakeIn(Duration.between(now(), notBefore));
  }

  /** Returns when to check again. */
  private Instant runIfDue(RetryingTask self) {
    Optional<ScanCheckpoint> checkpoint = checkpoints.read(name);
    // A start more than one interval away was scheduled with a longer interval, or a wrong clock.
    if (checkpoint.isEmpty() || checkpoint.get().notBefore().isAfter(now().plus(interval))) {
      return scheduleNext();
    }
    if (checkpoint.get().notBefore().isAfter(now())) {
      return checkpoint.get().notBefore();
    }
    ScanCheckpointer checkpointer = new ScanCheckpointer(checkpoints, name, index.uuid(), clock);
    LongConsumer reached =
        token -> {
          checkpointer.reached(token);
          self.reportProgress();
          if (!isAssigned()) {
            throw new CancellationException("The pass is no longer this gateway's.");
          }
        };
    try {
      logDrift(verifier.newVerification(true).run(executor, checkpoint.get().nextToken(), reached));
    } catch (VerifyException busy) {
      LOG.debug("The verification of {} is put off", index.table(), busy);
      return now().plus(BUSY_DELAY);
    }
    return scheduleNext();
  }

  private Instant scheduleNext() {
    Instant next = now().plus(interval);
    checkpoints.write(name, new ScanCheckpoint(index.uuid(), Ring.FIRST, next));
    return next;
  }

  /** A collection that is being filled or replaced needs no verification. */
  private boolean isAssigned() {
    List<Generation> generations = index.generations();
    return inCharge.getAsBoolean()
        && !generations.isEmpty()
        && generations.stream().allMatch(each -> each.build().isEmpty());
  }

  private Instant now() {
    return Instant.ofEpochMilli(clock.millis());
  }

  private void logDrift(Findings findings) {
    if (findings.drift() > 0) {
      LOG.warn(
          "The search index on {} had drifted, and is repaired: {} missing, {} extra and {} stale"
              + " documents. Do writes reach Cassandra past the gateway?",
          index.table(),
          findings.missing(),
          findings.extra(),
          findings.stale());
    }
  }
}
