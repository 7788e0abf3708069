package dev.cqlgate.translator.facet;

import dev.cqlgate.translator.json.JsonMembers;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Limits the number of buckets in a facet, to protect the heaps of Solr and the gateway. */
final class BucketLimits {
  static final int MAX_BUCKETS = 100_000;
  private static final int DEFAULT_LIMIT = 100;
  private static final Pattern DATE_STEP = Pattern.compile("([+-]\\d+)([A-Za-z]+)");
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "YEAR", ChronoUnit.YEARS,
          "MONTH", ChronoUnit.MONTHS,
          "DAY", ChronoUnit.DAYS,
          "DATE", ChronoUnit.DAYS,
          "HOUR", ChronoUnit.HOURS,
          "MINUTE", ChronoUnit.MINUTES,
          "SECOND", ChronoUnit.SECONDS);

  private BucketLimits() {}

  /**
   * The limit to send to Solr. It is at most one above the maximum, so that an excess can be
   * detected.
   */
  static int bounded(int limit) {
    return limit < 0 ? MAX_BUCKETS + 1 : Math.min(limit, MAX_BUCKETS + 1);
  }

  static void checkField(String label, int buckets) {
    if (buckets > MAX_BUCKETS) {
      throw tooMany(label, "Read it in parts, with \"limit\" and \"offset\"");
    }
  }

  /** The cost inputs of one field, from options whose limit is already {@link #bounded}. */
  static FacetCost.Level level(
      FacetKind kind, String solrField, Map<String, List<String>> options) {
    boolean pivot = kind == FacetKind.PIVOT;
    long limit =
        number(options, "limit", DEFAULT_LIMIT) + Math.max(0L, number(options, "offset", 0));
    return new FacetCost.Level(
        solrField,
        limit,
        number(options, pivot ? "pivot.mincount" : "mincount", pivot ? 1 : 0) <= 0);
  }

  private static int number(Map<String, List<String>> options, String option, int byDefault) {
    List<String> values = options.get(option);
    return values == null
        ? byDefault
        : JsonMembers.parseInteger(option, values.get(0), Integer.MIN_VALUE);
  }

  /**
   * Checks and returns the number of ranges. Solr creates them all before it counts, so a mistyped
   * gap could exhaust its memory.
   */
  static long checkRange(String label, Map<String, List<String>> options) {
    double span = magnitude(label, "range.end", options) - magnitude(label, "range.start", options);
    double ranges = span / magnitude(label, "range.gap", options);
    if (ranges > MAX_BUCKETS) {
      throw tooMany(label, "Give it a wider \"range.gap\"");
    }
    return Math.max(1, (long) ranges);
  }

  /**
   * An option as a number, or a date or date math as approximate milliseconds. A malformed value
   * gives NaN, and is left for Solr to reject.
   */
  private static double magnitude(String label, String option, Map<String, List<String>> options) {
    List<String> values = options.get(option);
    if (values == null) {
      throw new InvalidSearchException(
          "The range facet on %s needs \"%s\""
              .formatted(InvalidSearchException.quote(label), option));
    }
    String value = values.get(0).strip();
    try {
      return DATE_STEP.matcher(value).find() || value.endsWith("Z") || value.startsWith("NOW")
          ? millis(value)
          : Double.parseDouble(value);
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException malformed) {
      return Double.NaN;
    }
  }

  private static double millis(String dateMath) {
    int mathStart = dateMath.indexOf('Z') + 1;
    double millis = dateMath.startsWith("NOW") ? System.currentTimeMillis() : 0;
    if (mathStart > 0) {
      millis = Instant.parse(dateMath.substring(0, mathStart)).toEpochMilli();
    }
    for (Matcher step = DATE_STEP.matcher(dateMath.substring(mathStart)); step.find(); ) {
      String unit = step.group(2).toUpperCase(Locale.ROOT).replaceFirst("S$", "");
      millis +=
          Double.parseDouble(step.group(1))
              * UNITS.getOrDefault(unit, ChronoUnit.MILLIS).getDuration().toMillis();
    }
    return millis;
  }

  private static InvalidSearchException tooMany(String label, String advice) {
    return new InvalidSearchException(
        "The facet on %s has over %s buckets. %s"
            .formatted(InvalidSearchException.quote(label), MAX_BUCKETS, advice));
  }
}
