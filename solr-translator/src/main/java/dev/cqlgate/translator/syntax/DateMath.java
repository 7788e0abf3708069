package dev.cqlgate.translator.syntax;

import dev.cqlgate.translator.request.SolrParameters;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Evaluates Solr's date math, such as {@code NOW/DAY-1YEAR}. A malformed text throws {@link
 * IllegalArgumentException} or {@link java.time.DateTimeException}.
 */
public record DateMath(Instant now, ZoneId zone) {
  private static final String NOW = "NOW";
  private static final String ROUNDING = "/";
  private static final Pattern STEP = Pattern.compile("([+-]\\d{1,10}|/)([A-Z]+)");
  private static final DateTimeFormatter INSTANT =
      new DateTimeFormatterBuilder().parseLenient().appendInstant().toFormatter(Locale.ROOT);

  /** With the values that a request gives to {@code NOW} and {@code TZ}. */
  public static DateMath of(SolrParameters request) {
    return new DateMath(
        request.get(NOW).stream()
            .findFirst()
            .map(millis -> Instant.ofEpochMilli(Long.parseLong(millis)))
            .orElseGet(Instant::now),
        request.get("TZ").stream()
            .findFirst()
            .map(name -> TimeZone.getTimeZone(name).toZoneId())
            .orElse(ZoneOffset.UTC));
  }

  /** Whether a text is meant as a date rather than as a number. */
  public static boolean isDate(String text) {
    return upperCase(text).startsWith(NOW) || text.contains(":");
  }

  /** The value of a date with any steps, in milliseconds since 1970. */
  public double millis(String written) {
    String text = upperCase(written);
    int mathStart = text.startsWith(NOW) ? NOW.length() : text.indexOf('Z') + 1;
    Instant base =
        text.startsWith(NOW) ? now : INSTANT.parse(text.substring(0, mathStart), Instant::from);
    return (double) apply(base.atZone(zone), text.substring(mathStart)).toEpochMilli();
  }

  /** Applies the steps that follow an instant, in UTC. */
  public static Instant apply(Instant start, String steps) {
    return apply(start.atZone(ZoneOffset.UTC), steps);
  }

  private static Instant apply(ZonedDateTime start, String math) {
    ZonedDateTime time = start;
    for (MatchResult step : steps(math)) {
      ChronoUnit unit = unit(step);
      time =
          step.group(1).equals(ROUNDING)
              ? rounded(time, unit)
              : time.plus(Long.parseLong(step.group(1)), unit);
    }
    return time.toInstant();
  }

  /** About the least by which a gap moves a date; negative if it only subtracts. */
  public static double shortestStepMillis(String gap) {
    double added = 0;
    double subtracted = 0;
    double rounding = 0;
    for (MatchResult step : steps(upperCase(gap))) {
      double unitMillis = (double) unit(step).getDuration().toMillis();
      if (step.group(1).equals(ROUNDING)) {
        rounding = unitMillis;
      } else {
        double millis = Double.parseDouble(step.group(1)) * unitMillis;
        added += Math.max(0, millis);
        subtracted += Math.max(0, -millis);
      }
    }
    if (added == 0 || rounding > 0) {
      return rounding > 0 ? rounding : -1;
    }
    // Months and days differ in length, so steps in both directions can nearly cancel out.
    return subtracted == 0 ? added : Math.max(1, added * 0.9 - subtracted * 1.1);
  }

  private static List<MatchResult> steps(String math) {
    List<MatchResult> steps = new ArrayList<>();
    Matcher step = STEP.matcher(math);
    for (int at = 0; at < math.length(); at = step.end()) {
      if (!step.region(at, math.length()).lookingAt()) {
        throw new IllegalArgumentException("It is no date math");
      }
      steps.add(step.toMatchResult());
    }
    return steps;
  }

  private static ChronoUnit unit(MatchResult step) {
    return switch (step.group(2)) {
      case "YEAR", "YEARS" -> ChronoUnit.YEARS;
      case "MONTH", "MONTHS" -> ChronoUnit.MONTHS;
      case "DAY", "DAYS", "DATE" -> ChronoUnit.DAYS;
      case "HOUR", "HOURS" -> ChronoUnit.HOURS;
      case "MINUTE", "MINUTES" -> ChronoUnit.MINUTES;
      case "SECOND", "SECONDS" -> ChronoUnit.SECONDS;
      case "MILLI", "MILLIS", "MILLISECOND", "MILLISECONDS" -> ChronoUnit.MILLIS;
      default -> throw new IllegalArgumentException("It has no unit of date math");
    };
  }

  private static ZonedDateTime rounded(ZonedDateTime time, ChronoUnit unit) {
    return switch (unit) {
      case YEARS -> time.withDayOfYear(1).truncatedTo(ChronoUnit.DAYS);
      case MONTHS -> time.withDayOfMonth(1).truncatedTo(ChronoUnit.DAYS);
      default -> time.truncatedTo(unit);
    };
  }

  private static String upperCase(String text) {
    return text.toUpperCase(Locale.ROOT);
  }
}
