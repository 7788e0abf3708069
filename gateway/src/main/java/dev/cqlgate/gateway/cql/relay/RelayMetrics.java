package dev.cqlgate.gateway.cql.relay;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Counts and times what crosses the CQL port. */
final class RelayMetrics {
  private record KindMeters(Timer replied, Counter failed) {}

  private final List<KindMeters> byKind;
  private final Counter malformed;
  private final Counter stalled;
  private final Counter overLimit;

  RelayMetrics(MeterRegistry registry) {
    byKind = Arrays.stream(RequestKind.values()).map(kind -> meters(kind, registry)).toList();
    malformed = dropped("malformed", registry);
    stalled = dropped("stalled", registry);
    overLimit = dropped("limit", registry);
  }

  @SuppressWarnings("EnumOrdinal") // the list is made from values()
  void replied(RequestKind kind, long nanos, boolean failed) {
    KindMeters meters = byKind.get(kind.ordinal());
    meters.replied.record(nanos, TimeUnit.NANOSECONDS);
    if (failed) {
      meters.failed.increment();
    }
  }

  void droppedMalformed() {
    malformed.increment();
  }

  void droppedStalled() {
    stalled.increment();
  }

  void droppedOverLimit() {
    overLimit.increment();
  }

  private static KindMeters meters(RequestKind kind, MeterRegistry registry) {
    String label = kind.name().toLowerCase(Locale.ROOT);
    return new KindMeters(
        Timer.builder("cqlgate.requests")
            .description("Time from a request's arrival to its answer")
            .tag("kind", label)
            .register(registry),
        Counter.builder("cqlgate.request.errors")
            .description("Requests answered with an error, Cassandra's or the gateway's")
            .tag("kind", label)
            .register(registry));
  }

  private static Counter dropped(String reason, MeterRegistry registry) {
    return Counter.builder("cqlgate.connections.dropped")
        .description("Client connections that the gateway closed")
        .tag("reason", reason)
        .register(registry);
  }
}
