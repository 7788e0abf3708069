package dev.cqlgate.gateway.http.status;

import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.distribution.CountAtBucket;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import java.util.Collection;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Requests counted by how long they took.
 *
 * @param cumulativeCounts for each bound in milliseconds, how many took no longer
 * @param maxMillis the longest latency of the last few minutes
 */
record LatencyHistogram(long count, SortedMap<Double, Double> cumulativeCounts, double maxMillis) {
  /** Sums the timers. */
  static LatencyHistogram of(Collection<Timer> timers) {
    long count = 0;
    double maxMillis = 0;
    SortedMap<Double, Double> cumulativeCounts = new TreeMap<>();
    for (Timer timer : timers) {
      HistogramSnapshot snapshot = timer.takeSnapshot();
      count += snapshot.count();
      maxMillis = Math.max(maxMillis, snapshot.max(TimeUnit.MILLISECONDS));
      for (CountAtBucket bucket : snapshot.histogramCounts()) {
        cumulativeCounts.merge(bucket.bucket(TimeUnit.MILLISECONDS), bucket.count(), Double::sum);
      }
    }
    return new LatencyHistogram(count, cumulativeCounts, maxMillis);
  }

  LatencyHistogram since(LatencyHistogram earlier) {
    SortedMap<Double, Double> added = new TreeMap<>(cumulativeCounts);
    added.replaceAll((bound, total) -> total - earlier.cumulativeCounts.getOrDefault(bound, 0.0));
    return new LatencyHistogram(count - earlier.count, added, maxMillis);
  }

  /** Estimates a quantile as Prometheus does. Null if there was no request. */
  @Nullable Double quantileMillis(double fraction) {
    // A request that ends during a snapshot can be counted and yet be in no bucket.
    return count == 0 ? null : Math.min(maxMillis, interpolate(fraction * count));
  }

  private double interpolate(double rank) {
    double lowerBound = 0;
    double below = 0;
    for (Map.Entry<Double, Double> bucket : cumulativeCounts.entrySet()) {
      if (bucket.getValue() >= rank) {
        double share = (rank - below) / (bucket.getValue() - below);
        return lowerBound + share * (bucket.getKey() - lowerBound);
      }
      lowerBound = bucket.getKey();
      below = bucket.getValue();
    }
    return lowerBound;
  }
}
