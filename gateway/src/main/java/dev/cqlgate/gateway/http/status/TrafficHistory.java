package dev.cqlgate.gateway.http.status;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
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

/**
 * Recent request rates and latencies, kept so that the charts have data as soon as the page opens.
 */
@ThreadSafe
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
  private final Clock clock;

  @GuardedBy("this")
  private final Deque<Sample> samples = new ArrayDeque<>();

  @GuardedBy("this")
  private final Map<String, LatencyHistogram> totals = new LinkedHashMap<>();

  @GuardedBy("this")
  private long sampledAtNanos;

  TrafficHistory(MeterRegistry registry, Clock clock) {
    this.clock = clock;
    this.registry = registry;
    this.sampledAtNanos = clock.nanoTime();
    for (Map.Entry<String, Set<String>> line : LINES.entrySet()) {
      totals.put(line.getKey(), total(line.getValue()));
    }
  }

  /** Records the interval since the last call. */
  synchronized void sample() {
    long nowNanos = clock.nanoTime();
    double seconds = (nowNanos - sampledAtNanos) / 1e9;
    sampledAtNanos = nowNanos;
    Map<String, Figures> lines = new LinkedHashMap<>();
    for (Map.Entry<String, Set<String>> line : LINES.entrySet()) {
      LatencyHistogram total = total(line.getValue());
      LatencyHistogram added =
          total.since(Objects.requireNonNull(totals.put(line.getKey(), total)));
      lines.put(
          line.getKey(),
          new Figures(
              added.count() / seconds, added.quantileMillis(0.5), added.quantileMillis(0.99)));
    }
    samples.addLast(new Sample(clock.millis(), lines));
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
