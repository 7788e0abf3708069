package dev.cqlgate.gateway.http.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.gateway.http.status.TrafficHistory.Figures;
import dev.cqlgate.gateway.metrics.Metrics;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TrafficHistoryTest {
  @AutoClose private final Metrics metrics = new Metrics();
  private final ManualClock clock = new ManualClock();
  private final TrafficHistory traffic = new TrafficHistory(metrics.registry(), clock);

  @Test
  void eachSampleShowsItsOwnIntervalAlone() {
    record("search", 100, 700);
    traffic.sample();
    record("search", 98, 3);
    record("search", 2, 70);

    Figures searches = sample().get("search");

    assertThat(searches.p50()).isBetween(2.5, 5.0);
    assertThat(searches.p99()).isBetween(50.0, 100.0);
    assertThat(sample().get("search")).isEqualTo(new Figures(0, null, null));
  }

  @Test
  void writesCountWithOrWithoutAnIndex() {
    record("read", 10, 1);
    record("write", 10, 1);
    record("indexed_write", 10, 1);
    record("other", 10, 1);

    Map<String, Figures> lines = sample();

    assertThat(lines.get("write").rate()).isEqualTo(10);
    assertThat(lines.get("read").rate()).isEqualTo(5);
  }

  @Test
  void aLatencyBeyondTheLastBucketShowsAsItsBound() {
    record("read", 1, 60_000);
    assertThat(sample().get("read").p99()).isEqualTo(10_000);
  }

  @Test
  void aRequestThatIsInNoBucketYetMakesNoSpike() {
    LatencyHistogram torn =
        new LatencyHistogram(10, new TreeMap<>(Map.of(1.0, 9.0, 10_000.0, 9.0)), 0.8);
    assertThat(torn.quantileMillis(0.99)).isEqualTo(0.8);
  }

  @Test
  void forgetsOldSamples() {
    for (int i = 0; i < 200; i++) {
      traffic.sample();
    }
    assertThat(traffic.samples()).hasSize(150);
  }

  private Map<String, Figures> sample() {
    clock.advance(TrafficHistory.INTERVAL);
    traffic.sample();
    return traffic.samples().get(traffic.samples().size() - 1).lines();
  }

  private void record(String kind, int requests, long millis) {
    for (int i = 0; i < requests; i++) {
      metrics.registry().timer("cqlgate.requests", "kind", kind).record(Duration.ofMillis(millis));
    }
  }
}
