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
 * @param atMost for each bound in milliseconds, how many took no longer
 * @param longest the milliseconds of the slowest in the last few minutes
 */
record LatencyHistogram(long count, SortedMap<Double, Double> atMost, double longest) {
  /** All that the timers have recorded. */
  static LatencyHistogram of(Collection<Timer> timers) {
    long count = 0;
    double longest = 0;
    SortedMap<Double, Double> atMost = new TreeMap<>();
    for (Timer timer : timers) {
      HistogramSnapshot snapshot = timer.takeSnapshot();
      count += snapshot.count();
      longest = Math.max(longest, snapshot.max(TimeUnit.MILLISECONDS));
      for (CountAtBucket bucket : snapshot.histogramCounts()) {
        atMost.merge(bucket.bucket(TimeUnit.MILLISECONDS), bucket.count(), Double::sum);
      }
    }
    return new LatencyHistogram(count, atMost, longest);
  }

  LatencyHistogram since(LatencyHistogram earlier) {
    SortedMap<Double, Double> added = new TreeMap<>(atMost);
    added.replaceAll((bound, total) -> total - earlier.atMost.getOrDefault(bound, 0.0));
    return new LatencyHistogram(count - earlier.count, added, longest);
  }

  /** In milliseconds, estimated as Prometheus does; null where there was no request. */
  @Nullable Double quantile(double fraction) {
    // A request that ends during a snapshot can be counted and yet be in no bucket.
    return count == 0 ? null : Math.min(longest, interpolate(fraction * count));
  }

  private double interpolate(double rank) {
    double lowerBound = 0;
    double below = 0;
    for (Map.Entry<Double, Double> bucket : atMost.entrySet()) {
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
