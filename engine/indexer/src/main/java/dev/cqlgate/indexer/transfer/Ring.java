package dev.cqlgate.indexer.transfer;

/** Arithmetic on Murmur3's ring of tokens. */
public final class Ring {
  /** No partition has the token before this one, which in a query means the ring's end. */
  public static final long FIRST = Long.MIN_VALUE + 1;

  public static final long LAST = Long.MAX_VALUE;

  private static final double SIZE = 0x1p64;

  private Ring() {}

  /** The share of the ring from its start to this token: above 0, and at most 1. */
  public static double shareUpTo(long token) {
    return Math.max(1 / SIZE, token / SIZE + 0.5);
  }

  /** The range that starts at a token and is this share of the ring, or as much as is left. */
  public static Scope.Tokens slice(long first, double share) {
    double last = first + share * SIZE;
    return new Scope.Tokens(first, share >= 1 ? LAST : Math.max(first, (long) last));
  }
}
