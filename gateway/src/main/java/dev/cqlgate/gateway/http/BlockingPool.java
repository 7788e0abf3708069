package dev.cqlgate.gateway.http;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.DaemonThreads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Runs the blocking work of routes on a bounded number of threads. Idle threads end after a minute.
 */
@ThreadSafe
public final class BlockingPool implements AutoCloseable {
  static final int MAX_QUEUED_TASKS = 1000;
  private static final long IDLE_THREAD_SECONDS = 60;

  private final ThreadPoolExecutor threads;

  public BlockingPool(String threadName, int maxThreads) {
    threads =
        new ThreadPoolExecutor(
            maxThreads,
            maxThreads,
            IDLE_THREAD_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(MAX_QUEUED_TASKS),
            new DaemonThreads(threadName));
    threads.allowCoreThreadTimeOut(true);
  }

  /** Adapts a blocking route, so that each of its calls runs on this pool. */
  public HttpRoute route(BlockingRoute route) {
    return call -> submit(() -> route.handle(call));
  }

  /** Runs other blocking work, such as the producer of a streamed reply. */
  public CompletableFuture<Void> run(Runnable work) {
    return submit(
            () -> {
              work.run();
              return true;
            })
        .thenAccept(done -> {});
  }

  /** Interrupts the running tasks, and fails the queued ones. */
  @Override
  public void close() {
    for (Runnable queued : threads.shutdownNow()) {
      ((Task<?>) queued).result().completeExceptionally(stopping());
    }
  }

  private <T> CompletableFuture<T> submit(Supplier<T> work) {
    Task<T> task = new Task<>(work, new CompletableFuture<>());
    try {
      threads.execute(task);
      return task.result();
    } catch (RejectedExecutionException e) {
      return failedFuture(threads.isShutdown() ? stopping() : HttpError.overloaded());
    }
  }

  private static HttpError stopping() {
    return new HttpError(503, "The gateway is stopping.");
  }

  private record Task<T>(Supplier<T> work, CompletableFuture<T> result) implements Runnable {
    @Override
    public void run() {
      try {
        result.complete(work.get());
      } catch (RuntimeException | Error failure) {
        // Errors too: a request keeps its permit and its session until this future completes.
        result.completeExceptionally(failure);
      }
    }
  }
}
