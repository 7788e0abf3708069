package dev.cqlgate.solrapi.documents;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Solr's date math, such as {@code NOW/DAY+2HOURS}, in UTC. */
final class DateMath {
  private static final Pattern STEP = Pattern.compile("(/|[+-]\\d{1,9})([A-Z]+)");

  private DateMath() {}

  /**
   * Applies the steps that follow an instant.
   *
   * @throws IllegalArgumentException if they have another form
   */
  static Instant apply(Instant start, String steps) {
    ZonedDateTime time = start.atZone(ZoneOffset.UTC);
    Matcher step = STEP.matcher(steps);
    for (int at = 0; at < steps.length(); at = step.end()) {
      if (!step.region(at, steps.length()).lookingAt()) {
        throw new IllegalArgumentException("It is no date math");
      }
      ChronoUnit unit = unit(step.group(2));
      time =
          step.group(1).equals("/")
              ? roundDown(time, unit)
              : time.plus(Long.parseLong(step.group(1)), unit);
    }
    return time.toInstant();
  }

  private static ChronoUnit unit(String name) {
    return switch (name.replaceFirst("S$", "")) {
      case "YEAR" -> ChronoUnit.YEARS;
      case "MONTH" -> ChronoUnit.MONTHS;
      case "DAY", "DATE" -> ChronoUnit.DAYS;
      case "HOUR" -> ChronoUnit.HOURS;
      case "MINUTE" -> ChronoUnit.MINUTES;
      case "SECOND" -> ChronoUnit.SECONDS;
      case "MILLI", "MILLISECOND" -> ChronoUnit.MILLIS;
      default -> throw new IllegalArgumentException("It has no unit of date math");
    };
  }

  private static ZonedDateTime roundDown(ZonedDateTime time, ChronoUnit unit) {
    return switch (unit) {
      case YEARS -> time.withDayOfYear(1).truncatedTo(ChronoUnit.DAYS);
      case MONTHS -> time.withDayOfMonth(1).truncatedTo(ChronoUnit.DAYS);
      default -> time.truncatedTo(unit);
    };
  }
}
