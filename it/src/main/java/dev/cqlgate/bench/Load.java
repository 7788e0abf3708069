package dev.cqlgate.bench;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Keeps a fixed number of requests in flight. Any failure ends the benchmark. */
final class Load {
  private final IntFunction<? extends CompletionStage<?>> request;
  private final IntPredicate wanted;
  private final AtomicInteger next = new AtomicInteger();
  private final Histogram micros =
      new ConcurrentHistogram(Duration.ofMinutes(10).toNanos() / 1000, 2);

  private Load(IntFunction<? extends CompletionStage<?>> request, IntPredicate wanted) {
    this.request = request;
    this.wanted = wanted;
  }

  /** The request gets numbers from 0 upward. */
  static Sample during(
      Duration time, int inFlight, IntFunction<? extends CompletionStage<?>> request) {
    long deadlineNanos = System.nanoTime() + time.toNanos();
    return new Load(request, number -> System.nanoTime() - deadlineNanos < 0).run(inFlight);
  }

  static Sample times(int count, int inFlight, IntFunction<? extends CompletionStage<?>> request) {
    return new Load(request, number -> number < count).run(inFlight);
  }

  private Sample run(int inFlight) {
    long startedNanos = System.nanoTime();
    CompletableFuture<?>[] workers = new CompletableFuture<?>[inFlight];
    for (int i = 0; i < inFlight; i++) {
      CompletableFuture<@Nullable Void> worker = new CompletableFuture<>();
      workers[i] = worker;
      advance(worker);
    }
    CompletableFuture.allOf(workers).join();
    return new Sample(
        micros.getTotalCount() * 1e9 / (System.nanoTime() - startedNanos),
        micros.getValueAtPercentile(50) / 1e3,
        micros.getValueAtPercentile(99) / 1e3);
  }

  private void advance(CompletableFuture<@Nullable Void> worker) {
    int number = next.getAndIncrement();
    if (!wanted.test(number)) {
      worker.complete(null);
      return;
    }
    long sent = System.nanoTime();
    request
        .apply(number)
        .thenRun(
            () -> {
              micros.recordValue((System.nanoTime() - sent) / 1000);
              advance(worker);
            })
        .exceptionally(
            failure -> {
              worker.completeExceptionally(failure);
              return null;
            });
  }
}
