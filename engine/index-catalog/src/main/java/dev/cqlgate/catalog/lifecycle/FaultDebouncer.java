package dev.cqlgate.catalog.lifecycle;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * Tells a fault that lasts from a statement that is under way on another gateway, by how long each
 * round of checks has found it. Not thread-safe.
 */
final class FaultDebouncer {
  private final LongSupplier nanoClock;
  private Map<String, Long> earlier = new HashMap<>();
  private Map<String, Long> current = new HashMap<>();

  FaultDebouncer(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
  }

  /** Forgets whatever the last round did not find. */
  void startRound() {
    earlier = current;
    current = new HashMap<>();
  }

  /** Notes a finding, and tells whether every round has made it for this long. */
  boolean hasLasted(String finding, Duration duration) {
    long now = nanoClock.getAsLong();
    long since = earlier.getOrDefault(finding, now);
    current.put(finding, since);
    return now - since >= duration.toNanos();
  }

  /** Whether a finding is younger than this, so that a round soon may settle it. */
  boolean anyYoungerThan(Duration duration) {
    long now = nanoClock.getAsLong();
    return current.values().stream().anyMatch(since -> now - since < duration.toNanos());
  }
}
