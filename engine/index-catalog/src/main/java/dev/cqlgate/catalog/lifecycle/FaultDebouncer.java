package dev.cqlgate.catalog.lifecycle;

import dev.cqlgate.concurrent.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Reports a finding only once consecutive rounds of checks have made it for some time. A brief one
 * may just be a statement that is under way on another gateway. Only the maintenance thread may
 * call it.
 */
final class FaultDebouncer {
  private final Clock clock;
  private Map<String, Long> previousSinceNanos = new HashMap<>();
  private Map<String, Long> currentSinceNanos = new HashMap<>();

  FaultDebouncer(Clock clock) {
    this.clock = clock;
  }

  /** Forgets whatever the last round did not find. */
  void startRound() {
    previousSinceNanos = currentSinceNanos;
    currentSinceNanos = new HashMap<>();
  }

  /** Records a finding, and tells whether every round has made it for this long. */
  boolean hasLasted(String finding, Duration duration) {
    long nowNanos = clock.nanoTime();
    long sinceNanos = previousSinceNanos.getOrDefault(finding, nowNanos);
    currentSinceNanos.put(finding, sinceNanos);
    return nowNanos - sinceNanos >= duration.toNanos();
  }

  /** Whether a finding is younger than this, so that an early round may confirm or clear it. */
  boolean anyYoungerThan(Duration duration) {
    long nowNanos = clock.nanoTime();
    return currentSinceNanos.values().stream()
        .anyMatch(sinceNanos -> nowNanos - sinceNanos < duration.toNanos());
  }
}
