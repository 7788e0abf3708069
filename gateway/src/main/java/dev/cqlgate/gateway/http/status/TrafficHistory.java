package dev.cqlgate.gateway.http.status;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The last minutes of request rates and latencies, so that the charts are full at first sight. */
final class TrafficHistory {
  static final Duration INTERVAL = Duration.ofSeconds(2);
  static final Duration SPAN = Duration.ofMinutes(5);

  /** The charts' lines, and the values of the label {@code kind} that each adds up. */
  private static final Map<String, Set<String>> LINES =
      Map.of(
          "search", Set.of("search"),
          "read", Set.of("read"),
          "write", Set.of("write", "indexed_write"));

  /** Requests a second, and latencies in milliseconds, over one interval. */
  record Figures(double rate, @Nullable Double p50, @Nullable Double p99) {}

  /** The figures of each line, for the interval that ended at a time in epoch milliseconds. */
  record Sample(long time, Map<String, Figures> lines) {}

  private final MeterRegistry registry;
  private final Deque<Sample> samples = new ArrayDeque<>();
  private final Map<String, LatencyHistogram> totals = new LinkedHashMap<>();
  private long sampledAtNanos;

  TrafficHistory(MeterRegistry registry) {
    this.registry = registry;
    this.sampledAtNanos = registry.config().clock().monotonicTime();
    LINES.forEach((line, kinds) -> totals.put(line, total(kinds)));
  }

  /** Ends an interval. */
  synchronized void sample() {
    long now = registry.config().clock().monotonicTime();
    double seconds = (now - sampledAtNanos) / 1e9;
    sampledAtNanos = now;
    Map<String, Figures> lines = new LinkedHashMap<>();
    LINES.forEach(
        (line, kinds) -> {
          LatencyHistogram total = total(kinds);
          LatencyHistogram added = total.since(Objects.requireNonNull(totals.put(line, total)));
          lines.put(
              line,
              new Figures(added.count() / seconds, added.quantile(0.5), added.quantile(0.99)));
        });
    samples.addLast(new Sample(registry.config().clock().wallTime(), lines));
    if (samples.size() > SPAN.dividedBy(INTERVAL)) {
      samples.removeFirst();
    }
  }

  /** Oldest first. */
  synchronized List<Sample> samples() {
    return List.copyOf(samples);
  }

  private LatencyHistogram total(Set<String> kinds) {
    return LatencyHistogram.of(
        registry.find("cqlgate.requests").tag("kind", kinds::contains).timers());
  }
}
