package dev.cqlgate.indexer.rows;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.indexer.cassandra.ReplyLimits;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * The number of rows to hold in memory at once, adapted to the size of recently read rows. The
 * estimate of that size rises at once, and falls by halves. Concurrent updates may overwrite each
 * other, which only delays the adaptation.
 */
@ThreadSafe
public final class FetchSize {
  /** The target size of the rows in one fetch. Their documents take several times as much. */
  public static final int BYTES = 1 << 20;

  /** After a fetch that was too large, the next is smaller by this factor. */
  static final int SHRINK_FACTOR = 4;

  private static final int MAX_ROWS = 1000;

  private final int maxRows;
  private final ReentrantLock largeRowLock;

  /** Starts high, since the first rows may be huge and every thread may read some at once. */
  private volatile long bytesPerRow = BYTES / 2;

  /** Aborts a fetch whose rows are far larger than recent ones, before they fill the heap. */
  static final class Overflow extends RuntimeException {
    static final long BYTES = 4L * FetchSize.BYTES;

    Overflow() {
      super(null, null, false, false);
    }
  }

  /**
   * Creates a fetch size that starts small.
   *
   * @param largeRowLock held while a row above {@link ReplyLimits#SHORT_BYTES} is in the heap; all
   *     tables share it
   */
  public FetchSize(int pageRows, ReentrantLock largeRowLock) {
    this.maxRows = Math.min(MAX_ROWS, pageRows);
    this.largeRowLock = largeRowLock;
  }

  public int rows() {
    return (int) Math.max(1, Math.min(maxRows, BYTES / bytesPerRow));
  }

  /** Whether the next row is likely to be above {@link ReplyLimits#SHORT_BYTES}. */
  boolean expectsLargeRow() {
    return bytesPerRow > ReplyLimits.SHORT_BYTES;
  }

  /** Waits until no other thread holds a large row. The lock is released when the fetch ends. */
  @SuppressWarnings("LockNotBeforeTry") // See split.
  void lockForLargeRow() {
    largeRowLock.lock();
  }

  /**
   * Passes the items on a fetch at a time, each sized by the earlier ones. The items of a fetch
   * that throws an {@link Overflow} are passed on again, in smaller fetches.
   */
  public <T> void split(List<T> items, Consumer<List<T>> fetches) {
    int holdCount = largeRowLock.getHoldCount();
    int start = 0;
    // A limit of this call's own, since other threads may read small rows and raise the shared
    // size.
    int limit = maxRows;
    while (start < items.size()) {
      int end = Math.min(items.size(), start + Math.min(limit, rows()));
      try {
        fetches.accept(items.subList(start, end));
        start = end;
        limit = Math.min(maxRows, 2 * limit);
      } catch (Overflow e) {
        limit = Math.max(1, (end - start) / SHRINK_FACTOR);
      } finally {
        while (largeRowLock.getHoldCount() > holdCount) {
          largeRowLock.unlock();
        }
      }
    }
  }

  /** Records the size of a fetch. An empty one shows nothing, and is counted as small rows. */
  public void observe(int rows, long bytes) {
    long measured = rows == 0 ? Math.min(bytesPerRow, BYTES / 256) : bytes / rows;
    bytesPerRow = Math.max(1, Math.max(measured, bytesPerRow / 2));
  }
}
