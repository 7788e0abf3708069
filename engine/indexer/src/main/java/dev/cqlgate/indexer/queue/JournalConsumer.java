package dev.cqlgate.indexer.queue;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.journal.LogCheckpoint;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.Signal;
import dev.cqlgate.indexer.work.TaskGroup;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Processes one log of marks in order, a batch at a time. A batch is retried until it succeeds, and
 * only then does the log's checkpoint pass it. Later marks stay on the disk meanwhile.
 */
@ThreadSafe
public final class JournalConsumer {
  /** The time between batches. Few large requests cost Solr far less than many small ones. */
  static final Duration BATCH_INTERVAL = Duration.ofMillis(100);

  private static final Duration CLEANUP_DELAY = Duration.ofSeconds(5);

  private final MarkLog log;
  private final Duration delay;
  private final Watermarks watermarks;
  private final BatchReader reader;
  private final RetryingTask task;
  private final Signal progress;
  private final Clock clock;

  /** Somebody waits for the marks before this sequence number. */
  private final AtomicLong expeditedEnd = new AtomicLong();

  private volatile @Nullable Consumer<List<Mark>> handler;

  /** The batch that is being processed, or has failed. */
  private volatile List<Mark> batch = List.of();

  private volatile long processedEnd;
  private volatile long oldestMillis;

  /**
   * Adds a task to the group. It does nothing until it has a handler.
   *
   * @param delay how old a mark must be before it is processed
   * @param activity see {@link TaskGroup#add}
   */
  public JournalConsumer(
      MarkLog log,
      Duration delay,
      Watermarks watermarks,
      TaskGroup tasks,
      String activity,
      Clock clock) {
    this.log = log;
    this.delay = delay;
    this.watermarks = watermarks;
    this.reader = new BatchReader(log, delay, clock);
    this.progress = tasks.changes();
    this.clock = clock;
    this.processedEnd = log.position();
    this.task = tasks.add(activity, BATCH_INTERVAL, this::step);
  }

  /** Sets what processes each batch. Call it before the task group starts. */
  public void consumeWith(Consumer<List<Mark>> batchHandler) {
    handler = batchHandler;
  }

  /** Announces that marks have been appended, or have become readable. */
  public void wake() {
    if (isExpedited()) {
      task.wakeNow();
    } else {
      task.wakeIn(delay);
    }
  }

  /** Processes the marks before this sequence number without waiting for the batch interval. */
  void expedite(long end) {
    if (processedEnd < end) {
      expeditedEnd.accumulateAndGet(end, Math::max);
      task.wakeNow();
    }
  }

  /**
   * The marks before this sequence number are processed. The group's signal announces each rise.
   */
  long processedEnd() {
    return processedEnd;
  }

  /** Returns the number of marks that are not processed yet. Takes no lock. */
  public long waiting() {
    // Read first, or the difference could be negative.
    long processed = processedEnd;
    return log.end() - processed;
  }

  /** Returns the age of the oldest mark that is being processed. Takes no lock. */
  long lagMillis() {
    long oldest = oldestMillis;
    return oldest == 0 ? 0 : Math.max(0, clock.millis() - oldest);
  }

  private boolean isExpedited() {
    return processedEnd < expeditedEnd.get();
  }

  private void step(RetryingTask self) {
    Consumer<List<Mark>> batchHandler = handler;
    if (batchHandler == null) {
      return;
    }
    long before = processedEnd;
    try {
      if (batch.isEmpty()) {
        batch = watermarks.admit(reader.next(watermarks.readableEnd()));
      }
      if (!batch.isEmpty()) {
        oldestMillis = batch.get(0).millis();
        batchHandler.accept(batch);
        batch = List.of();
      }
      processedEnd = reader.position();
      oldestMillis = reader.wasFull() ? oldestMillis : 0;
    } finally {
      if (processedEnd != before) {
        progress.fire();
      }
      checkpoint();
    }
    scheduleNextStep(self, processedEnd != before);
  }

  private void scheduleNextStep(RetryingTask self, boolean advanced) {
    Optional<Duration> untilDue = reader.timeUntilNextIsDue();
    if (reader.wasFull() || (advanced && isExpedited())) {
      self.wakeNow();
    } else if (untilDue.isPresent()) {
      self.wakeIn(untilDue.get().plus(watermarks.recheckDelay()));
    } else if (processedEnd < log.end() || watermarks.firstRetained() < processedEnd) {
      self.wakeIn(delay.plus(watermarks.recheckDelay()));
    } else if (advanced) {
      // The next checkpoint deletes the last segment, if nothing has been appended by then.
      self.wakeIn(CLEANUP_DELAY);
    }
  }

  private void checkpoint() {
    long end = log.end();
    long retained = Math.min(processedEnd, watermarks.firstRetained());
    log.checkpoint(new LogCheckpoint(retained, Math.min(end, watermarks.settledEnd())));
  }
}
