package dev.cqlgate.search;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.session.UserSession;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Bounds the searches in flight, and keeps their pages short enough that few must wait for memory.
 */
@ThreadSafe
final class SearchLimiter {
  private static final int ROWS_IN_ALL = 100_000;
  private static final int MIN_ROWS = 200;

  private static final long MIN_BYTES = 128 << 10;

  private final int limit;
  private final long pageBytesInAll;
  private final AtomicInteger inFlight = new AtomicInteger();
  private final Map<UserSession, Integer> bySession = new ConcurrentHashMap<>();

  SearchLimiter(int limit, SearchMemory memory, MeterRegistry registry) {
    this.pageBytesInAll = memory.sharedLimit() / PageBuffer.COPIES;
    this.limit = limit;
    Gauge.builder("cqlgate.searches.in.flight", inFlight::get)
        .description("Searches that are running")
        .register(registry);
    Gauge.builder("cqlgate.search.memory.bytes", memory::bytesInUse)
        .description("The heap that searches hold or have reserved")
        .register(registry);
  }

  /**
   * Runs a search, unless too many are running. One session gets three quarters of the limit at
   * most, because a client that stops reading keeps its searches in flight.
   */
  <T> CompletableFuture<T> admit(UserSession session, Supplier<CompletableFuture<T>> search) {
    int ofAll = inFlight.incrementAndGet();
    int ofSession = bySession.merge(session, 1, Integer::sum);
    // Runs inside a stage, so that the counts drop even if the search throws at once.
    return CompletableFuture.allOf()
        .thenCompose(
            counted -> {
              if (ofAll > limit || ofSession > limit - limit / 4) {
                throw new SearchException(
                    SearchErrorCode.BUSY,
                    ("Too many searches: the gateway runs %s at a time (search.in_flight), and three"
                            + " quarters of that for one connection. Try again shortly")
                        .formatted(limit));
              }
              return search.get();
            })
        .whenComplete(
            (reply, failure) -> {
              inFlight.decrementAndGet();
              bySession.computeIfPresent(
                  session, (key, running) -> running == 1 ? null : running - 1);
            });
  }

  /** The rows that one page may hold at this moment. A page may always be short. */
  int shareOfRows() {
    return Math.max(MIN_ROWS, ROWS_IN_ALL / Math.max(1, inFlight.get()));
  }

  long shareOfBytes() {
    return Math.max(MIN_BYTES, pageBytesInAll / Math.max(1, inFlight.get()));
  }
}
