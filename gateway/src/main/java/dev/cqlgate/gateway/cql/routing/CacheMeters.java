package dev.cqlgate.gateway.cql.routing;

import com.github.benmanes.caffeine.cache.Cache;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;

/** Shows a cache's hits and misses. */
final class CacheMeters {
  private CacheMeters() {}

  static void register(String name, Cache<?, ?> cache, MeterRegistry registry) {
    FunctionCounter.builder("cqlgate.cache.hits", cache, counted -> counted.stats().hitCount())
        .description("Look-ups that a cache answered")
        .tag("cache", name)
        .register(registry);
    FunctionCounter.builder("cqlgate.cache.misses", cache, counted -> counted.stats().missCount())
        .description("Look-ups that a cache could not answer")
        .tag("cache", name)
        .register(registry);
  }
}
