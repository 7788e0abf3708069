package dev.cqlgate.indexer.build;

import dev.cqlgate.indexer.transfer.Ring;
import dev.cqlgate.indexer.transfer.Scope;
import dev.cqlgate.indexer.work.BoundedExecutor;
import java.util.Iterator;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * Visits the ring in slices, several at once. They start in order, so a single token says where to
 * resume. For one use.
 */
public final class RingScan {
  private static final int ROWS_PER_SLICE = 4000;
  private static final int MOST_SLICES = 1 << 20;

  /** A small table is cut finer: its rows may be huge, and its progress should move too. */
  private static final int ROWS_PER_FINE_SLICE = 50;

  private static final int MOST_FINE_SLICES = 16;

  private final long slices;
  private final NavigableSet<Long> unfinished = new TreeSet<>();
  private long next;
  private boolean allStarted;

  /** A scan from a token to the ring's end, of a table with about this many rows. */
  public RingScan(long firstToken, long estimatedRows) {
    this.next = firstToken;
    long fine = Math.min(MOST_FINE_SLICES, estimatedRows / ROWS_PER_FINE_SLICE);
    this.slices = Math.min(MOST_SLICES, Math.max(fine, estimatedRows / ROWS_PER_SLICE + 1));
  }

  /**
   * Blocks until the last slice is finished.
   *
   * @param reached is told after each slice where to resume, by one thread at a time
   */
  public void run(BoundedExecutor crew, Consumer<Scope.Tokens> visitor, LongConsumer reached) {
    Object reporting = new Object();
    crew.forEach(
        new Slices(),
        slices,
        slice -> {
          visitor.accept(slice);
          synchronized (reporting) {
            reached.accept(finish(slice));
          }
        });
  }

  private synchronized long finish(Scope.Tokens slice) {
    unfinished.remove(slice.first());
    return unfinished.isEmpty() ? next : unfinished.first();
  }

  private synchronized boolean hasUnstarted() {
    return !allStarted;
  }

  private synchronized Scope.Tokens start() {
    if (allStarted) {
      throw new NoSuchElementException();
    }
    // A little more than the even share, so that rounding leaves no sliver at the end.
    Scope.Tokens slice = Ring.slice(next, 1.001 / (double) slices);
    unfinished.add(slice.first());
    allStarted = slice.last() == Ring.LAST;
    next = allStarted ? Ring.LAST : slice.last() + 1;
    return slice;
  }

  private final class Slices implements Iterator<Scope.Tokens> {
    @Override
    public boolean hasNext() {
      return hasUnstarted();
    }

    @Override
    public Scope.Tokens next() {
      return start();
    }
  }
}
