package dev.cqlgate.gateway.cql.routing;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.cqlgate.gateway.metrics.Metrics;
import java.lang.ref.Reference;
import org.junit.jupiter.api.Test;

class CacheMetersTest {
  @Test
  void hitsAndMissesShowUnderTheNamesOfTheManual() {
    Cache<String, Integer> cache = Caffeine.newBuilder().recordStats().build();
    try (Metrics metrics = new Metrics()) {
      CacheMeters.register("plans", cache, metrics.registry());
      for (int i = 0; i < 3; i++) {
        assertThat(cache.get("key", String::length)).isEqualTo(3);
      }

      assertThat(metrics.scrape())
          .contains(
              "cqlgate_cache_hits_total{cache=\"plans\"} 2.0",
              "cqlgate_cache_misses_total{cache=\"plans\"} 1.0");
    } finally {
      // A meter holds its object only weakly.
      Reference.reachabilityFence(cache);
    }
  }
}
