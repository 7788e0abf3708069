package dev.cqlgate.solrapi.facet;

import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.facet.Facet;
import dev.cqlgate.translator.lucene.LocalParameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.FieldKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The statistics that one {@code stats.field} asks for.
 *
 * @param parameters the local parameters that ask Solr for exactly those
 * @param byDefault whether the user named none
 */
record StatsChoice(Map<String, String> parameters, boolean byDefault) {
  private static final String PERCENTILES = "percentiles";
  private static final String CARDINALITY = "cardinality";
  private static final String CALC_DISTINCT = "calcdistinct";
  private static final String COMPRESSION = "tdigestCompression";
  private static final String LOG_REGISTERS = "hllLog2m";
  private static final String REGISTER_BITS = "hllRegwidth";
  private static final String PRE_HASHED = "hllPreHashed";
  private static final String TRUE = "true";

  private static final List<String> DEFAULTS =
      List.of("min", "max", "count", "missing", "sum", "sumOfSquares", "mean", "stddev");
  private static final List<String> DISTINCT = List.of("distinctValues", "countDistinct");
  private static final List<String> FLAGS = joined(DEFAULTS, DISTINCT);
  private static final List<String> STATISTICS = joined(FLAGS, List.of(PERCENTILES, CARDINALITY));
  private static final List<String> ARITHMETIC =
      List.of("sum", "sumOfSquares", "mean", "stddev", PERCENTILES);

  static final List<String> PARAMETERS =
      joined(
          STATISTICS,
          List.of(CALC_DISTINCT, COMPRESSION, LOG_REGISTERS, REGISTER_BITS, PRE_HASHED));

  /** A megabyte of registers errs by 0.1%. Solr's most, 2^30, would take a gigabyte. */
  private static final int MAX_LOG_REGISTERS = 20;

  private static final int MAX_COMPRESSION = 10_000;
  private static final int RESULT_BYTES = 600;
  private static final int SKETCH_BYTES = 1_500;
  private static final int PERCENTILE_BYTES_PER_CHAR = 48;

  /** Reads the local parameters, whose {@code calcdistinct} has a default. */
  static StatsChoice of(LocalParameters local, boolean distinctByDefault) {
    Optional<Boolean> distinct = flag(local, CALC_DISTINCT);
    boolean byDefault = STATISTICS.stream().noneMatch(local::has) && !distinct.orElse(false);
    Map<String, String> chosen = new LinkedHashMap<>();
    for (String name : FLAGS) {
      boolean otherwise = DISTINCT.contains(name) ? distinct.orElse(distinctByDefault) : byDefault;
      chosen.put(name, flag(local, name).orElse(otherwise).toString());
    }
    local
        .first(PERCENTILES)
        .filter(list -> !list.isBlank())
        .ifPresent(list -> addPercentiles(list, local, chosen));
    local.first(CARDINALITY).ifPresent(value -> addCardinality(value.strip(), local, chosen));
    return new StatsChoice(chosen, byDefault);
  }

  /** Checks that a text is a percentage, and writes it afresh. */
  static String percentage(String name, String text) {
    return Double.toString(number(name, text, 0, 100));
  }

  /** Whether Solr collects all distinct values, which it does to count them too. */
  boolean keepsValues() {
    return DISTINCT.stream().anyMatch(this::has);
  }

  /** The heap of one result, without distinct values. A sketch grows only with its rows. */
  int bytes() {
    return RESULT_BYTES
        + (has(PERCENTILES) || has(CARDINALITY) ? SKETCH_BYTES : 0)
        + parameters.getOrDefault(PERCENTILES, "").length() * PERCENTILE_BYTES_PER_CHAR;
  }

  /** Refuses what is asked for by name, and cannot be computed for a field of this type. */
  void check(ValueField field) {
    if (has(PRE_HASHED) && field.field().kind() != FieldKind.LONG) {
      throw new InvalidSearchException(PRE_HASHED + " needs a field of 64-bit whole numbers");
    }
    if (field.isNumberAsText() && !byDefault && !leftOut(field).isEmpty()) {
      throw field.cannotCompute(String.join(", ", leftOut(field)));
    }
  }

  /** Says what Solr leaves out of the result, where a user may expect it. */
  Optional<String> warning(ValueField field) {
    List<String> leftOut = leftOut(field);
    return leftOut.isEmpty() || (byDefault && !field.isNumberAsText())
        ? Optional.empty()
        : Optional.of(field.cannotCompute(String.join(", ", leftOut)).getMessage());
  }

  private List<String> leftOut(ValueField field) {
    List<String> impossible =
        switch (field.field().kind()) {
          case INT, LONG, FLOAT, DOUBLE -> List.of();
          case TIMESTAMP, DATE -> List.of(PERCENTILES);
          default -> ARITHMETIC;
        };
    return impossible.stream().filter(this::has).toList();
  }

  private boolean has(String statistic) {
    return !parameters.getOrDefault(statistic, "false").equals("false");
  }

  private static void addPercentiles(
      String list, LocalParameters local, Map<String, String> chosen) {
    chosen.put(
        PERCENTILES,
        Facet.splitTags(list).stream()
            .map(each -> percentage(PERCENTILES, each))
            .collect(Collectors.joining(",")));
    local
        .first(COMPRESSION)
        .map(value -> number(COMPRESSION, value, 1, MAX_COMPRESSION))
        .ifPresent(value -> chosen.put(COMPRESSION, value.toString()));
  }

  /** The value is a flag, or an accuracy from which Solr takes 4 to 30 for {@code hllLog2m}. */
  private static void addCardinality(
      String value, LocalParameters local, Map<String, String> chosen) {
    if (value.matches("[-+.0-9].*")) {
      double accuracy = number(CARDINALITY, value, 0, 1);
      chosen.put(CARDINALITY, Double.toString(accuracy));
      long logRegisters = Math.min(MAX_LOG_REGISTERS, 4 + Math.round(accuracy * 26));
      chosen.put(LOG_REGISTERS, Long.toString(logRegisters));
    } else if (Parameters.parseFlag(CARDINALITY, value)) {
      chosen.put(CARDINALITY, TRUE);
    } else {
      return;
    }
    local
        .first(LOG_REGISTERS)
        .map(given -> (int) number(LOG_REGISTERS, given, 4, MAX_LOG_REGISTERS))
        .ifPresent(given -> chosen.put(LOG_REGISTERS, given.toString()));
    local
        .first(REGISTER_BITS)
        .map(given -> (int) number(REGISTER_BITS, given, 1, Byte.SIZE))
        .ifPresent(given -> chosen.put(REGISTER_BITS, given.toString()));
    flag(local, PRE_HASHED).ifPresent(given -> chosen.put(PRE_HASHED, given.toString()));
  }

  private static double number(String name, String text, int min, int max) {
    try {
      double number = Double.parseDouble(text);
      if (number >= min && number <= max) {
        return number;
      }
    } catch (NumberFormatException notANumber) {
      // The same error as for a number that is out of range.
    }
    throw Parameters.wrongValue(name, "a number from " + min + " to " + max, text);
  }

  private static Optional<Boolean> flag(LocalParameters local, String name) {
    return local.first(name).map(value -> Parameters.parseFlag(name, value));
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
