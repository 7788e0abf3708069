package dev.cqlgate.solr;

import dev.cqlgate.concurrent.Clock;
import java.time.Duration;

/**
 * The time by which a request must end, over all its attempts.
 *
 * @param timeout the time that it had at the start, for messages
 */
record Deadline(Clock clock, long atNanos, Duration timeout) {
  static Deadline after(Duration timeout, Clock clock) {
    return new Deadline(clock, clock.nanoTime() + timeout.toNanos(), timeout);
  }

  long nanosLeft() {
    return atNanos - clock.nanoTime();
  }

  boolean hasPassed() {
    return nanosLeft() <= 0;
  }
}
