package dev.cqlgate.indexer.scan;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.rows.Scope;
import dev.cqlgate.indexer.work.BoundedExecutor;
import dev.cqlgate.indexer.work.RateLimiter;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;

/** Runs scans of the token ring, which share its threads and its rate limit. */
@ThreadSafe
public final class ScanExecutor {
  private final BoundedExecutor executor;
  private final RateLimiter rateLimiter;

  /** A rate of zero means no limit. */
  public ScanExecutor(Executor workers, int threads, int rowsPerSecond, Clock clock) {
    this.executor = new BoundedExecutor(workers, threads);
    this.rateLimiter = new RateLimiter(rowsPerSecond, clock);
  }

  /**
   * Blocks until the ring has been visited from a token to its end.
   *
   * @param visitor is given an interval, and a throttle to call with the size of each page
   * @param reached is told where to resume, by one thread at a time, and may throw to end the scan
   */
  public void scan(
      long firstToken,
      long estimatedRows,
      BiConsumer<Scope.TokenInterval, IntConsumer> visitor,
      LongConsumer reached) {
    new RingScan(firstToken, estimatedRows)
        .run(executor, interval -> visitor.accept(interval, rateLimiter::acquire), reached);
  }
}
