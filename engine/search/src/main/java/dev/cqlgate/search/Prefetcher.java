package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.errorprone.annotations.ThreadSafe;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the hits of the next page while the client still consumes the current one. A prefetch
 * serves at most one request, within a second, so it is not a result cache.
 */
@ThreadSafe
final class Prefetcher {
  /** Smaller pages are not prefetched: the time saved is not worth slightly older hits. */
  private static final int MIN_PAGE_ROWS = 100;

  private static final Executor AFTER_LIFETIME =
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run);

  private record Prefetch(
      SearchMemory.Account memory, CompletableFuture<HitReader.HitBatch> batch) {}

  private final Map<PagingState, Prefetch> waiting = new ConcurrentHashMap<>();
  private final SearchMemory memory;
  private final Counter used;

  Prefetcher(SearchMemory memory, MeterRegistry registry) {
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
      Function<SearchMemory.Account, CompletableFuture<HitReader.HitBatch>> read) {
    long expected = (long) size * HitReader.HIT_BYTES;
    if (size < MIN_PAGE_ROWS || memory.bytesInUse() + expected > memory.sharedLimit() / 2) {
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
          // Compares the accounts, so that this task holds no reference to the hits.
          waiting.computeIfPresent(
              state, (same, found) -> found.memory == account ? expire(found) : found);
        });
  }

  /** The hits that were prefetched for this state, if any. Their memory moves to the taker. */
  CompletableFuture<Optional<HitReader.HitBatch>> take(
      PagingState state, SearchMemory.Account taker) {
    Prefetch prefetch = state.isFirst() ? null : waiting.remove(state);
    if (prefetch == null) {
      return completedFuture(Optional.empty());
    }
    return prefetch.batch.handle(
        (batch, failure) -> {
          boolean taken = failure == null && taker.tryCharge(prefetch.memory.used());
          prefetch.memory.close();
          used.increment(taken ? 1 : 0);
          return taken ? Optional.of(batch) : Optional.empty();
        });
  }

  private static @Nullable Prefetch expire(Prefetch prefetch) {
    prefetch.memory.close();
    return null;
  }
}
