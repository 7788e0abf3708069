package dev.cqlgate.indexer.transfer;

import dev.cqlgate.indexer.cassandra.ReplyLimits;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * How many rows to hold at once. It follows the size of the rows that were read lately: up at once,
 * and down by halves. Thread-safe; a lost update only delays that.
 */
public final class FetchSize {
  /** The bytes of rows in one fetch. Documents and their encoding take several times as much. */
  public static final int BYTES = 1 << 20;

  /** After a fetch that was too large, the next is smaller by this factor. */
  static final int SHRINK = 4;

  private static final int MOST_ROWS = 1000;

  private final int mostRows;
  private final ReentrantLock largeRow;

  /** Nothing is known of the first rows, and every thread may meet huge ones at once. */
  private volatile long bytesPerRow = BYTES / 2;

  /** Ends a fetch whose rows are far larger than the last ones, before they fill the heap. */
  static final class Overflow extends RuntimeException {
    static final long BYTES = 4L * FetchSize.BYTES;

    Overflow() {
      super(null, null, false, false);
    }
  }

  /**
   * Starts small.
   *
   * @param largeRow held while a row above {@link ReplyLimits#SHORT_BYTES} is in the heap; all
   *     tables share it
   */
  public FetchSize(int pageRows, ReentrantLock largeRow) {
    this.mostRows = Math.min(MOST_ROWS, pageRows);
    this.largeRow = largeRow;
  }

  int rows() {
    return (int) Math.max(1, Math.min(mostRows, BYTES / bytesPerRow));
  }

  /** Whether the next row is likely to be above {@link ReplyLimits#SHORT_BYTES}. */
  boolean expectsLargeRow() {
    return bytesPerRow > ReplyLimits.SHORT_BYTES;
  }

  /** Waits until no other thread holds a large row. The turn ends with the current fetch. */
  @SuppressWarnings("LockNotBeforeTry") // See split.
  void awaitTurnForLargeRow() {
    largeRow.lock();
  }

  /**
   * Hands over the items a fetch at a time, each sized by what the earlier ones brought. The items
   * of a fetch that ends in an {@link Overflow} are handed over again, in smaller fetches.
   */
  <T> void split(List<T> items, Consumer<List<T>> fetches) {
    int turns = largeRow.getHoldCount();
    int start = 0;
    // Other threads may be reading small rows, and keep the shared size up.
    int most = mostRows;
    while (start < items.size()) {
      int end = Math.min(items.size(), start + Math.min(most, rows()));
      try {
        fetches.accept(items.subList(start, end));
        start = end;
        most = Math.min(mostRows, 2 * most);
      } catch (Overflow e) {
        most = Math.max(1, (end - start) / SHRINK);
      } finally {
        while (largeRow.getHoldCount() > turns) {
          largeRow.unlock();
        }
      }
    }
  }

  /** Notes what a fetch brought. One that found nothing cost nothing, but says as little. */
  void observe(int rows, long bytes) {
    long measured = rows == 0 ? Math.min(bytesPerRow, BYTES / 256) : bytes / rows;
    bytesPerRow = Math.max(1, Math.max(measured, bytesPerRow / 2));
  }
}
