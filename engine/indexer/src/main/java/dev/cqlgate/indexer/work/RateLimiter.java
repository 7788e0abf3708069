package dev.cqlgate.indexer.work;

import dev.cqlgate.concurrent.Blocking;
import java.util.concurrent.TimeUnit;

/** Holds threads to a shared number of rows a second. Idle time earns no credit. Thread-safe. */
public final class RateLimiter {
  private final int rowsPerSecond;
  private long paidUntil = System.nanoTime();

  /** A rate of zero means no limit. */
  public RateLimiter(int rowsPerSecond) {
    this.rowsPerSecond = rowsPerSecond;
  }

  /** Waits until earlier rows are paid for. These are paid for while the caller works on them. */
  public void admit(int rows) {
    if (rowsPerSecond > 0) {
      Blocking.sleep(reserve(rows, System.nanoTime()));
    }
  }

  /** The nanoseconds to wait. */
  synchronized long reserve(int rows, long now) {
    long wait = Math.max(0, paidUntil - now);
    paidUntil = now + wait + TimeUnit.SECONDS.toNanos(rows) / rowsPerSecond;
    return wait;
  }
}
