package dev.cqlgate.indexer.work;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.DaemonThreads;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The indexer's threads. They may block, and exist only while there is work.
 *
 * <p>The pool has no fixed size, because its tasks wait for each other: a verification waits for a
 * batch, and a batch for its helpers. A queue in front of a full pool could deadlock. Its users
 * bound it instead:
 *
 * <ul>
 *   <li>A {@link RetryingTask} uses one thread at most. There are 13 for each index, and 3 more.
 *   <li>A job of a {@link BoundedExecutor} adds fewer than {@code sync.threads} helpers. Each of
 *       those tasks, and each verification on request, runs one job at a time.
 *   <li>A {@link Waiter} uses a thread only while it evaluates a condition.
 *   <li>Clients' commits and status requests are coalesced into one of each per index.
 * </ul>
 */
@ThreadSafe
public final class WorkerPool implements Scheduler, AutoCloseable {
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

  private final ExecutorService pool = Executors.newCachedThreadPool(new DaemonThreads("indexer"));
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, new DaemonThreads("indexer-timer"));
  private final Signal closeSignal = new Signal();

  public WorkerPool() {
    timer.setRemoveOnCancelPolicy(true);
  }

  @Override
  public void execute(Runnable task) {
    pool.execute(task);
  }

  @Override
  public Future<?> schedule(Runnable task, long delayNanos) {
    try {
      if (delayNanos > 0) {
        return timer.schedule(() -> execute(task), delayNanos, TimeUnit.NANOSECONDS);
      }
      execute(task);
    } catch (RejectedExecutionException expected) {
      // The pool is closed. The journal keeps the remaining work for the next start.
    }
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public boolean isClosed() {
    return pool.isShutdown();
  }

  @Override
  public Signal closeSignal() {
    return closeSignal;
  }

  /** Interrupts all work and fails all waits, with a {@link CancellationException}. */
  @Override
  public void close() {
    pool.shutdownNow();
    timer.shutdownNow();
    closeSignal.fire();
    try {
      pool.awaitTermination(STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
