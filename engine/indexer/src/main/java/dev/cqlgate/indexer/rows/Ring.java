package dev.cqlgate.indexer.rows;

/** Arithmetic on Murmur3's ring of tokens. */
public final class Ring {
  /** The first token. No partition has the one before it, which in a query means the ring's end. */
  public static final long FIRST = Long.MIN_VALUE + 1;

  public static final long LAST = Long.MAX_VALUE;

  private static final double SIZE = 0x1p64;

  private Ring() {}

  /** Returns the fraction of the ring up to this token: above 0, and at most 1. */
  public static double fractionUpTo(long token) {
    return Math.max(1 / SIZE, token / SIZE + 0.5);
  }

  /**
   * Returns the interval from a token that covers this fraction of the ring, or all that is left.
   */
  public static Scope.TokenInterval interval(long first, double fraction) {
    double last = first + fraction * SIZE;
    return new Scope.TokenInterval(first, fraction >= 1 ? LAST : Math.max(first, (long) last));
  }
}
