package dev.cqlgate.indexer.transfer;

/**
 * When a row's document next changes by itself, in epoch seconds. Cassandra tells only how long a
 * cell has left, so two reads of one row may give times that differ a little.
 *
 * @param earliest when to read the row again
 * @param latest a document that names a later time would outlive its row
 */
record Expiry(long earliest, long latest) {
  static final Expiry NEVER = new Expiry(Long.MAX_VALUE, Long.MAX_VALUE);

  static Expiry at(long second) {
    return new Expiry(second, second + 1);
  }

  /** A time for a new document to name. One that names a later time, or none, is not wrong. */
  static Expiry suggested(long second) {
    return new Expiry(second, NEVER.latest);
  }

  static long now() {
    return System.currentTimeMillis() / 1000;
  }

  Expiry orSooner(Expiry other) {
    return new Expiry(Math.min(earliest, other.earliest), Math.min(latest, other.latest));
  }
}
