package dev.cqlgate.indexer.work;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Clock;
import java.util.concurrent.TimeUnit;

/** Limits the rows a second that several threads process together. Idle time allows no burst. */
@ThreadSafe
public final class RateLimiter {
  private final int rowsPerSecond;
  private final Clock clock;

  @GuardedBy("this")
  private long nextFreeNanos;

  /** A rate of zero means no limit. */
  public RateLimiter(int rowsPerSecond, Clock clock) {
    this.rowsPerSecond = rowsPerSecond;
    this.clock = clock;
    this.nextFreeNanos = clock.nanoTime();
  }

  /** Waits out the time of earlier rows. The time of these rows delays the next caller. */
  public void acquire(int rows) {
    if (rowsPerSecond > 0) {
      Blocking.sleep(reserve(rows));
    }
  }

  /** Returns the nanoseconds to wait. */
  synchronized long reserve(int rows) {
    long nowNanos = clock.nanoTime();
    long waitNanos = Math.max(0, nextFreeNanos - nowNanos);
    nextFreeNanos = nowNanos + waitNanos + TimeUnit.SECONDS.toNanos(rows) / rowsPerSecond;
    return waitNanos;
  }
}
