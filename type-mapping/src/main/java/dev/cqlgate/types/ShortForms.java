package dev.cqlgate.types;

import java.math.BigDecimal;
import java.net.Inet6Address;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The short notation of values that can be written in two ways. */
final class ShortForms {
  private static final int MAX_PLAIN_SCALE = 100;
  private static final Pattern ZERO_GROUPS = Pattern.compile("(?<![^:])0(:0)+(?![^:])");

  private ShortForms() {}

  /** A decimal without its exponent and trailing zeros, or an IPv6 address with {@code ::}. */
  static Optional<String> of(Object value) {
    if (value instanceof BigDecimal number && Math.abs((long) number.scale()) <= MAX_PLAIN_SCALE) {
      return Optional.of(number.stripTrailingZeros().toPlainString());
    } else if (value instanceof Inet6Address address) {
      String full = address.getHostAddress();
      return ZERO_GROUPS
          .matcher(full)
          .results()
          .max(Comparator.comparingInt(run -> run.group().length()))
          .map(run -> withoutRun(full, run));
    }
    return Optional.empty();
  }

  private static String withoutRun(String address, MatchResult run) {
    return address.substring(0, Math.max(0, run.start() - 1))
        + "::"
        + address.substring(Math.min(address.length(), run.end() + 1));
  }
}
