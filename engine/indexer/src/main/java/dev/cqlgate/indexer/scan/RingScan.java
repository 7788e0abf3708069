package dev.cqlgate.indexer.scan;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.indexer.rows.Ring;
import dev.cqlgate.indexer.rows.Scope;
import dev.cqlgate.indexer.work.BoundedExecutor;
import java.util.Iterator;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * Visits the token ring in intervals, several at once. They start in order, so a single token says
 * where to resume. An instance runs once.
 */
@ThreadSafe
final class RingScan {
  private static final int ROWS_PER_INTERVAL = 4000;
  private static final int MAX_INTERVALS = 1 << 20;

  /**
   * A small table gets finer intervals: its rows may be huge, and its progress should advance too.
   */
  private static final int ROWS_PER_FINE_INTERVAL = 50;

  private static final int MAX_FINE_INTERVALS = 16;

  private final long intervals;

  @GuardedBy("this")
  private final NavigableSet<Long> unfinished = new TreeSet<>();

  @GuardedBy("this")
  private long next;

  @GuardedBy("this")
  private boolean allStarted;

  /** Plans a scan from a token to the ring's end, for a table with about this many rows. */
  RingScan(long firstToken, long estimatedRows) {
    this.next = firstToken;
    long fine = Math.min(MAX_FINE_INTERVALS, estimatedRows / ROWS_PER_FINE_INTERVAL);
    this.intervals = Math.min(MAX_INTERVALS, Math.max(fine, estimatedRows / ROWS_PER_INTERVAL + 1));
  }

  /**
   * Blocks until the last interval is finished.
   *
   * @param reached is told after each interval where to resume, by one thread at a time
   */
  void run(BoundedExecutor executor, Consumer<Scope.TokenInterval> visitor, LongConsumer reached) {
    Object reportLock = new Object();
    executor.forEach(
        new Intervals(),
        intervals,
        interval -> {
          visitor.accept(interval);
          synchronized (reportLock) {
            reached.accept(finish(interval));
          }
        });
  }

  private synchronized long finish(Scope.TokenInterval interval) {
    unfinished.remove(interval.first());
    return unfinished.isEmpty() ? next : unfinished.first();
  }

  private synchronized boolean hasUnstarted() {
    return !allStarted;
  }

  private synchronized Scope.TokenInterval start() {
    if (allStarted) {
      throw new NoSuchElementException();
    }
    // A little more than an equal share, so that rounding leaves no tiny interval at the end.
    Scope.TokenInterval interval = Ring.interval(next, 1.001 / (double) intervals);
    unfinished.add(interval.first());
    allStarted = interval.last() == Ring.LAST;
    next = allStarted ? Ring.LAST : interval.last() + 1;
    return interval;
  }

  private final class Intervals implements Iterator<Scope.TokenInterval> {
    @Override
    public boolean hasNext() {
      return hasUnstarted();
    }

    @Override
    public Scope.TokenInterval next() {
      return start();
    }
  }
}
