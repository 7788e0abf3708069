package dev.cqlgate.gateway.cql.ddl;

import dev.cqlgate.concurrent.DaemonThreads;
import dev.cqlgate.gateway.admin.AdminErrors;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.RequestException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Runs the blocking work of DDL statements, off the event loops. */
final class DdlExecutor implements AutoCloseable {
  private static final int MAX_AT_ONCE = 64;

  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0,
          MAX_AT_ONCE,
          1,
          TimeUnit.MINUTES,
          new SynchronousQueue<>(),
          new DaemonThreads("admin"));

  <T> CompletableFuture<T> run(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(() -> AdminErrors.translating(work), threads);
    } catch (RejectedExecutionException e) {
      return CompletableFuture.failedFuture(
          new RequestException(
              ErrorKind.OVERLOADED,
              MAX_AT_ONCE
                  + " statements that manage indexes are running. Try again when they are done."));
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
