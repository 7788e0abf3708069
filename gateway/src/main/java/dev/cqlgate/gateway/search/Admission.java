package dev.cqlgate.gateway.search;

import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.Reply;
import dev.cqlgate.gateway.settings.SearchSettings;
import dev.cqlgate.gateway.statement.Caller;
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
final class Admission {
  private static final int ROWS_IN_ALL = 100_000;
  private static final int LEAST_ROWS = 200;

  private static final long LEAST_BYTES = 128 << 10;

  private final int limit;
  private final long pageBytesInAll;
  private final AtomicInteger inFlight = new AtomicInteger();
  private final Map<Caller, Integer> byCaller = new ConcurrentHashMap<>();

  Admission(SearchSettings settings, SearchMemory memory, MeterRegistry registry) {
    this.pageBytesInAll = memory.sharedLimit() / PageBuffer.COPIES;
    this.limit = settings.inFlight();
    Gauge.builder("cqlgate.searches.in.flight", inFlight::get)
        .description("Searches that are running")
        .register(registry);
    Gauge.builder("cqlgate.search.memory.bytes", memory::bytesInUse)
        .description("The heap that searches hold or have reserved")
        .register(registry);
  }

  /**
   * Runs a search, or fails with Overloaded. A client that stops reading keeps its places, so no
   * connection can have them all.
   */
  CompletableFuture<Reply> admit(Caller caller, Supplier<CompletableFuture<Reply>> search) {
    int ofAll = inFlight.incrementAndGet();
    int ofCaller = byCaller.merge(caller, 1, Integer::sum);
    // Inside a stage, a search that throws at once still gives its place back.
    return CompletableFuture.allOf()
        .thenCompose(
            counted -> {
              if (ofAll > limit || ofCaller > limit - limit / 4) {
                throw CqlError.overloaded(
                    ("Too many searches: the gateway runs %s at a time (search.in_flight), and three"
                            + " quarters of that for one connection. Try again shortly")
                        .formatted(limit));
              }
              return search.get();
            })
        .whenComplete(
            (reply, failure) -> {
              inFlight.decrementAndGet();
              byCaller.computeIfPresent(
                  caller, (key, running) -> running == 1 ? null : running - 1);
            });
  }

  /** The rows that one page may hold at this moment. A page may always be short. */
  int shareOfRows() {
    return Math.max(LEAST_ROWS, ROWS_IN_ALL / Math.max(1, inFlight.get()));
  }

  long shareOfBytes() {
    return Math.max(LEAST_BYTES, pageBytesInAll / Math.max(1, inFlight.get()));
  }
}
