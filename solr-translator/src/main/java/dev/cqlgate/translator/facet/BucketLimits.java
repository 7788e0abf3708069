package dev.cqlgate.translator.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.DateMath;
import java.time.DateTimeException;
import java.util.regex.Pattern;

/** Limits the number of buckets in a facet, to protect the heaps of Solr and the gateway. */
public final class BucketLimits {
  public static final int MAX_BUCKETS = 100_000;

  private static final Pattern CURRENCY = Pattern.compile(",[A-Za-z]{3}$");

  private BucketLimits() {}

  /**
   * The limit to send to Solr. It is at most one above the maximum, so that an excess can be
   * detected.
   */
  public static int bounded(long limit) {
    return limit < 0 ? MAX_BUCKETS + 1 : (int) Math.min(limit, MAX_BUCKETS + 1);
  }

  public static void check(String label, double buckets, String advice) {
    if (buckets > MAX_BUCKETS) {
      throw new InvalidSearchException(
          "The facet on %s has over %s buckets. %s".formatted(quote(label), MAX_BUCKETS, advice));
    }
  }

  /**
   * Checks and returns the number of ranges. Solr creates them all before it counts, so a mistyped
   * gap could exhaust its memory. A gap that leads nowhere is left for Solr to reject.
   *
   * @param gapName what the user calls the gap
   */
  public static long checkRange(
      String label, String start, String end, String gap, DateMath dates, String gapName) {
    double ranges;
    try {
      ranges =
          DateMath.isDate(start)
              ? (dates.millis(end) - dates.millis(start)) / DateMath.shortestStepMillis(gap)
              : (number(end) - number(start)) / number(gap);
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException malformed) {
      throw new InvalidSearchException(
          ("The range facet on %s cannot go from %s to %s in gaps of %s. Give it three numbers, or"
                  + " two dates and a gap such as +1DAY, whose plus is %%2B in a URL")
              .formatted(quote(label), quote(start), quote(end), quote(gap)));
    }
    check(label, ranges, "Give it a wider " + gapName);
    return Math.max(1, (long) ranges);
  }

  private static double number(String text) {
    double number = Double.parseDouble(CURRENCY.matcher(text).replaceFirst(""));
    if (!Double.isFinite(number)) {
      throw new NumberFormatException(text);
    }
    return number;
  }
}
