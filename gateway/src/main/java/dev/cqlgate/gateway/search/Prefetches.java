package dev.cqlgate.gateway.search;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The hits of next pages, asked for while their clients still read the pages before. Each serves
 * one request at most, and only for a moment, so it is no cache of results. Thread-safe.
 */
final class Prefetches {
  /** For a smaller page, Solr's time is not worth hits that are a moment old. */
  private static final int SMALLEST = 100;

  private static final Executor AFTER_LIFETIME =
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run);

  private record Prefetch(SearchMemory.Account memory, CompletableFuture<HitReader.Batch> batch) {}

  private final Map<PagingState, Prefetch> waiting = new ConcurrentHashMap<>();
  private final SearchMemory memory;
  private final Counter used;

  Prefetches(SearchMemory memory, MeterRegistry registry) {
    this.memory = memory;
    used =
        Counter.builder("cqlgate.search.prefetched.pages")
            .description("Pages whose hits were on their way before the client asked")
            .register(registry);
  }

  /** Reads the hits, on an account of their own, unless memory is scarce. */
  void offer(
      PagingState state,
      int size,
      Function<SearchMemory.Account, CompletableFuture<HitReader.Batch>> read) {
    long expected = (long) size * HitReader.HIT_BYTES;
    if (size < SMALLEST || memory.bytesInUse() + expected > memory.sharedLimit() / 2) {
      return;
    }
    SearchMemory.Account account = memory.open(Duration.ZERO, Runnable::run);
    Prefetch prefetch = new Prefetch(account, read.apply(account));
    Prefetch replaced = waiting.put(state, prefetch);
    if (replaced != null) {
      replaced.memory.close();
    }
    AFTER_LIFETIME.execute(
        () -> {
          // By its account, so that this task does not keep the hits alive.
          waiting.computeIfPresent(
              state, (same, found) -> found.memory == account ? expire(found) : found);
        });
  }

  /** The hits that were fetched early for this state, or else those that are read now. */
  CompletableFuture<HitReader.Batch> take(
      PagingState state,
      SearchMemory.Account taker,
      Supplier<CompletableFuture<HitReader.Batch>> read) {
    Prefetch prefetch = waiting.remove(state);
    if (prefetch == null) {
      return read.get();
    }
    return prefetch
        .batch
        .handle(
            (batch, failure) -> {
              boolean taken = failure == null && taker.tryCharge(prefetch.memory.used());
              prefetch.memory.close();
              used.increment(taken ? 1 : 0);
              return taken;
            })
        .thenCompose(taken -> taken ? prefetch.batch : read.get());
  }

  private static @Nullable Prefetch expire(Prefetch prefetch) {
    prefetch.memory.close();
    return null;
  }
}
