package dev.cqlgate.indexer.rows;

import dev.cqlgate.concurrent.Clock;

/**
 * When a TTL next changes a row's document, in epoch seconds. Cassandra reports only the time that
 * a cell has left, so two reads of one row may give slightly different times.
 *
 * @param earliest when to reread the row
 * @param latest a document with a later expiry would outlive its row
 */
public record Expiry(long earliest, long latest) {
  public static final Expiry NEVER = new Expiry(Long.MAX_VALUE, Long.MAX_VALUE);

  /** Returns the current epoch second. */
  public static long currentSecond(Clock clock) {
    return clock.millis() / 1000;
  }

  static Expiry at(long second) {
    return new Expiry(second, second + 1);
  }

  /**
   * Returns an expiry for new documents only: existing ones with a later one, or none, are valid.
   */
  static Expiry suggested(long second) {
    return new Expiry(second, NEVER.latest);
  }

  Expiry orSooner(Expiry other) {
    return new Expiry(Math.min(earliest, other.earliest), Math.min(latest, other.latest));
  }
}
