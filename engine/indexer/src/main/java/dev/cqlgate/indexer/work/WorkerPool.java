package dev.cqlgate.indexer.work;

import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.DaemonThreads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Threads that may block. They exist only while there is work, so idle indexes cost nothing. */
public final class WorkerPool implements Executor, AutoCloseable {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(10);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

  private final ExecutorService pool = Executors.newCachedThreadPool(new DaemonThreads("indexer"));
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, new DaemonThreads("indexer-timer"));

  public WorkerPool() {
    timer.setRemoveOnCancelPolicy(true);
  }

  @Override
  public void execute(Runnable task) {
    pool.execute(task);
  }

  /** Runs the task after the delay, unless it is cancelled or the workers are closed by then. */
  Future<?> schedule(Runnable task, long delayNanos) {
    try {
      if (delayNanos > 0) {
        return timer.schedule(() -> execute(task), delayNanos, TimeUnit.NANOSECONDS);
      }
      execute(task);
    } catch (RejectedExecutionException expected) {
      // The journal keeps what is left for the next run.
    }
    return CompletableFuture.completedFuture(null);
  }

  /** Checks a condition until it holds or throws, or until the future is completed from outside. */
  public CompletableFuture<Void> until(BooleanSupplier condition) {
    CompletableFuture<Void> result = new CompletableFuture<>();
    check(condition, result, Duration.ZERO);
    return result;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Every outcome is passed to the result.
  private void check(BooleanSupplier condition, CompletableFuture<Void> result, Duration delay) {
    Runnable check =
        () -> {
          try {
            if (condition.getAsBoolean()) {
              result.complete(null);
            } else if (!result.isDone()) {
              check(condition, result, POLL_INTERVAL);
            }
          } catch (RuntimeException e) {
            result.completeExceptionally(e);
          }
        };
    schedule(check, delay.toNanos());
    if (pool.isShutdown()) {
      result.completeExceptionally(Blocking.stopping());
    }
  }

  /** Runs copies of a task side by side. Waits for them all, and then throws the first failure. */
  void inParallel(int copies, Runnable task) {
    List<CompletableFuture<Void>> others = new ArrayList<>();
    try {
      for (int i = 1; i < copies; i++) {
        others.add(CompletableFuture.runAsync(task, this));
      }
      task.run();
    } catch (RejectedExecutionException closed) {
      throw Blocking.stopping();
    } finally {
      Blocking.get(allOf(others).exceptionally(failure -> null));
    }
    others.forEach(Blocking::get);
  }

  private static CompletableFuture<Void> allOf(List<CompletableFuture<Void>> futures) {
    return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new));
  }

  boolean isClosed() {
    return pool.isShutdown();
  }

  /** Interrupts all work, which ends with a {@link CancellationException}. */
  @Override
  public void close() {
    pool.shutdownNow();
    timer.shutdownNow();
    try {
      pool.awaitTermination(STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
