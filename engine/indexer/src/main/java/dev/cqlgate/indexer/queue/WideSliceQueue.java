package dev.cqlgate.indexer.queue;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.Signal;
import dev.cqlgate.indexer.work.TaskGroup;
import dev.cqlgate.types.Slice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Processes, on a task of its own, the slices that have too many rows for a table's usual batches.
 * They wait in memory, and the log of writes retains their marks until they are done.
 */
@ThreadSafe
final class WideSliceQueue {
  private static final int MAX_WAITING = 10_000;
  private static final int MAX_BATCH_SLICES = 200;

  /** The sequence number and the time of a slice's oldest mark. */
  private record OldestMark(long sequence, long millis) {}

  private static final OldestMark NONE = new OldestMark(Long.MAX_VALUE, Long.MAX_VALUE);

  private final RetryingTask task;
  private final Signal progress;
  private final Clock clock;

  /** Oldest first. A slice that is marked again while it waits is processed once. */
  @GuardedBy("this")
  private final Map<Slice, OldestMark> waiting = new LinkedHashMap<>();

  @GuardedBy("this")
  private List<Mark> running = List.of();

  private volatile OldestMark oldest = NONE;
  private volatile @Nullable Consumer<List<Mark>> handler;

  WideSliceQueue(TaskGroup tasks, Clock clock) {
    this.progress = tasks.changes();
    this.clock = clock;
    this.task =
        tasks.add("Indexing a wide partition of", JournalConsumer.BATCH_INTERVAL, this::step);
  }

  /** See {@link JournalConsumer#consumeWith}. */
  void consumeWith(Consumer<List<Mark>> batchHandler) {
    handler = batchHandler;
  }

  /**
   * Queues the slices, or returns false if the queue is full.
   *
   * @param sequence that of the first mark of their batch
   */
  synchronized boolean offer(List<Slice> slices, long sequence, long millis) {
    if (waiting.size() >= MAX_WAITING) {
      return false;
    }
    OldestMark mark = new OldestMark(sequence, millis);
    slices.forEach(slice -> waiting.putIfAbsent(slice, mark));
    oldest = oldest.equals(NONE) ? mark : oldest;
    task.wake();
    return true;
  }

  /** No mark before this sequence number has a slice in the queue. Takes no lock. */
  long firstUnfinished() {
    return oldest.sequence;
  }

  /** Returns the age of the oldest mark that has a slice in the queue. Takes no lock. */
  long lagMillis() {
    return Math.max(0, clock.millis() - oldest.millis);
  }

  private void step(RetryingTask self) {
    List<Mark> marks = take();
    if (!marks.isEmpty()) {
      requireNonNull(handler).accept(marks);
      finish();
      progress.fire();
      self.wake();
    }
  }

  /** Returns the next batch, or the same one again after a failure. */
  private synchronized List<Mark> take() {
    if (running.isEmpty()) {
      List<Slice> slices = waiting.keySet().stream().limit(MAX_BATCH_SLICES).toList();
      for (Slice slice : slices) {
        waiting.remove(slice);
      }
      running = slices.stream().map(slice -> Mark.ofSlice(slice, clock.millis())).toList();
    }
    return running;
  }

  private synchronized void finish() {
    running = List.of();
    oldest = waiting.values().stream().findFirst().orElse(NONE);
  }
}
