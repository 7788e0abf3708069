package dev.cqlgate.gateway.cql.topology;

import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;

/**
 * Tokens for a gateway that stands beside no node. Drivers reject a node without any, and
 * token-aware ones spread their requests by them. Every gateway derives the same from a host id.
 */
final class SyntheticTokens {
  /** Enough to give gateways similar shares of the ring. */
  private static final int COUNT = 64;

  private SyntheticTokens() {}

  static Set<String> of(UUID hostId) {
    // The specification of Random fixes its algorithm, so all JDKs agree.
    Random random = new Random(hostId.getMostSignificantBits() ^ hostId.getLeastSignificantBits());

    Set<String> tokens = new TreeSet<>();
    while (tokens.size() < COUNT) {
      tokens.add(Long.toString(random.nextLong()));
    }
    return tokens;
  }
}
