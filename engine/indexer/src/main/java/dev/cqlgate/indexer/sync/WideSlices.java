package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.types.Slice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The slices that are too wide to be worked on among a table's other marks. They wait in memory,
 * and the log of writes keeps their marks until they are done. Thread-safe.
 */
final class WideSlices {
  private static final int MOST_WAITING = 10_000;
  private static final int MOST_AT_ONCE = 200;

  /** The sequence number and the time of a slice's oldest mark. */
  private record Since(long sequence, long millis) {}

  private static final Since NEVER = new Since(Long.MAX_VALUE, Long.MAX_VALUE);

  private final Consumer<List<Mark>> work;
  private final RetryingTask chore;

  /** Oldest first. A slice that is marked again while it waits is done once. */
  private final Map<Slice, Since> waiting = new LinkedHashMap<>();

  private List<Mark> running = List.of();
  private volatile Since oldest = NEVER;

  WideSlices(Consumer<List<Mark>> work, Function<RetryingTask.Step, RetryingTask> chores) {
    this.work = work;
    this.chore = chores.apply(this::step);
  }

  /**
   * Takes the slices, unless too many wait.
   *
   * @param sequence of the first mark of their batch
   */
  synchronized boolean offer(List<Slice> slices, long sequence, long millis) {
    if (waiting.size() >= MOST_WAITING) {
      return false;
    }
    Since since = new Since(sequence, millis);
    slices.forEach(slice -> waiting.putIfAbsent(slice, since));
    oldest = oldest.equals(NEVER) ? since : oldest;
    chore.wake();
    return true;
  }

  /** No mark before this sequence number has a slice here. Takes no lock. */
  long firstUnfinished() {
    return oldest.sequence;
  }

  /** The age of the oldest mark that has. Takes no lock. */
  long lagMillis() {
    return Math.max(0, System.currentTimeMillis() - oldest.millis);
  }

  private void step(RetryingTask self) {
    List<Mark> marks = take();
    if (!marks.isEmpty()) {
      work.accept(marks);
      finish();
      self.wake();
    }
  }

  /** After a failure, the same slices again. */
  private synchronized List<Mark> take() {
    if (running.isEmpty()) {
      List<Slice> slices = waiting.keySet().stream().limit(MOST_AT_ONCE).toList();
      slices.forEach(waiting::remove);
      running = slices.stream().map(Mark::ofSlice).toList();
    }
    return running;
  }

  private synchronized void finish() {
    running = List.of();
    oldest = waiting.values().stream().findFirst().orElse(NEVER);
  }
}
