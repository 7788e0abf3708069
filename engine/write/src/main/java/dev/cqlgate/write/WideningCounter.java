package dev.cqlgate.write;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;

/** Counts the writes that made the indexer read more than their own rows. */
final class WideningCounter {
  private final Map<Widening, Counter> counters;

  WideningCounter(MeterRegistry meters) {
    this.counters =
        Map.of(
            Widening.PARTITION,
            counter(meters, "partition"),
            Widening.TABLE,
            counter(meters, "table"));
  }

  void count(Widening widening) {
    Counter counter = counters.get(widening);
    if (counter != null) {
      counter.increment();
    }
  }

  private static Counter counter(MeterRegistry meters, String scope) {
    return Counter.builder("cqlgate.writes.rescans")
        .description("Writes whose rows could not be told, so that a wider scope is read again")
        .tag("scope", scope)
        .register(meters);
  }
}
