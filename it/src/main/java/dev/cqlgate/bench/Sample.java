package dev.cqlgate.bench;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** One round of one contender. Latencies are NaN where the work has none. */
record Sample(double perSecond, double p50Millis, double p99Millis) {
  /** Work that counts only as a whole, begun at the given {@link System#nanoTime}. */
  static Sample ofBulk(int rows, long startedNanos) {
    return new Sample(rows * 1e9 / (System.nanoTime() - startedNanos), Double.NaN, Double.NaN);
  }

  static Sample median(List<Sample> rounds) {
    return new Sample(
        median(rounds, Sample::perSecond),
        median(rounds, Sample::p50Millis),
        median(rounds, Sample::p99Millis));
  }

  static <T> double median(List<T> items, ToDoubleFunction<T> value) {
    double[] sorted = items.stream().mapToDouble(value).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
