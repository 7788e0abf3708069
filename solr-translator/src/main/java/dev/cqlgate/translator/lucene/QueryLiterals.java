package dev.cqlgate.translator.lucene;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.NestingLimit;
import dev.cqlgate.types.FieldKind;
import java.nio.ByteBuffer;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Normalizes a value in a user's query to the form that the index holds. */
public final class QueryLiterals {
  private static final Pattern DAY = Pattern.compile("[+-]?\\d{4,9}-\\d\\d-\\d\\d");

  private static final Pattern HEX = Pattern.compile("[\\p{XDigit}xX:.-]*");

  /** The length is limited because the time to parse a number is quadratic in it. */
  private static final int MAX_NUMBER_CHARS = 10_000;

  private static final int MAX_SHAPE_DEPTH = 32;

  private QueryLiterals() {}

  /** Checks the nesting of well-known text (WKT), which Solr parses recursively. */
  public static String shape(String typed) {
    NestingLimit.check(typed, MAX_SHAPE_DEPTH);
    return typed;
  }

  /** Lower-cases a uuid, an address or a blob, or a part of one. */
  static String hexInLowerCase(String typed) {
    return HEX.matcher(typed).matches() ? typed.toLowerCase(Locale.ROOT) : typed;
  }

  /** The term for a value in the field that {@link IndexField#solrName()} names. */
  static String term(IndexField field, String typed) {
    return switch (field.kind()) {
      case DATE, TIMESTAMP -> instant(field, typed);
      case INT -> number(field, typed, Integer::valueOf, "a whole number of 32 bits");
      case LONG -> number(field, typed, Long::valueOf, "a whole number of 64 bits");
      case FLOAT, DOUBLE -> number(field, typed, Double::valueOf, "a number");
      case TIME -> time(field, typed);
      case UUID, INET, BLOB -> hexInLowerCase(typed);
      case LAT_LON, SHAPE -> shape(typed);
      case STRING, LOWER_CASE_STRING ->
          field.as(FieldRole.LUCENE).flatMap(own -> own.term(typed)).orElse(typed);
      default -> typed;
    };
  }

  /** In a field of dates or timestamps, a day without a time is that day's first instant in UTC. */
  public static String day(IndexField field, String typed) {
    boolean temporal = field.kind() == FieldKind.DATE || field.kind() == FieldKind.TIMESTAMP;
    return temporal ? instantOfDay(typed) : typed;
  }

  static String instantOfDay(String typed) {
    return DAY.matcher(typed).matches() ? typed + "T00:00:00Z" : typed;
  }

  /**
   * Whether the field holds numbers as text. Equal numbers then have several notations, but one
   * term in the RANGE field.
   */
  static boolean isNumberAsText(IndexField field) {
    return field.kind() == FieldKind.VARINT || field.kind() == FieldKind.DECIMAL;
  }

  /** The term for a value in the field for ranges, which holds some types as ordered text. */
  public static String inOrder(IndexField field, FieldResolver fields, String typed) {
    if (!isNumberAsText(field) && field.kind() != FieldKind.UUID) {
      return term(field, typed);
    }
    if (typed.length() > MAX_NUMBER_CHARS) {
      throw invalid("Number", field, typed, "at most " + MAX_NUMBER_CHARS + " characters");
    }
    SolrField ordered = FieldResolver.ordered(field);
    DataType type = fields.valueType(field);
    boolean uuid = type.equals(DataTypes.UUID) || type.equals(DataTypes.TIMEUUID);
    try {
      Optional<String> term =
          uuid ? ordered.term(type, cell(UUID.fromString(typed))) : ordered.term(typed);
      return term.orElseThrow(IllegalArgumentException::new);
    } catch (IllegalArgumentException misspelled) {
      throw uuid
          ? invalid("UUID", field, typed, "a UUID")
          : invalid("Number", field, typed, "a number");
    }
  }

  private static ByteBuffer cell(UUID uuid) {
    return ByteBuffer.allocate(2 * Long.BYTES)
        .putLong(uuid.getMostSignificantBits())
        .putLong(uuid.getLeastSignificantBits())
        .flip();
  }

  private static String number(
      IndexField field, String typed, Function<String, Number> reader, String expected) {
    try {
      Number number = reader.apply(typed);
      // A float is passed on as typed, because parsing and printing it here would round it twice.
      return number instanceof Double ? typed : number.toString();
    } catch (NumberFormatException misspelled) {
      throw invalid("Number", field, typed, expected);
    }
  }

  /** Checks only that the text looks like a date. Solr validates the digits and any date math. */
  private static String instant(IndexField field, String typed) {
    String instant = day(field, typed);
    if (!instant.regionMatches(true, 0, "NOW", 0, "NOW".length()) && instant.indexOf('Z') < 0) {
      throw invalid("Date", field, typed, "2024-07-20, \"2024-07-20T10:00:00Z\" or NOW-1DAY");
    }
    return instant;
  }

  private static String time(IndexField field, String typed) {
    try {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.parse(typed));
    } catch (DateTimeParseException notATime) {
      throw invalid("Time", field, typed, "a time such as \"08:30:00\"");
    }
  }

  /**
   * The error for an invalid value. It starts like Solr's own message, which applications may match
   * on.
   */
  private static InvalidSearchException invalid(
      String what, IndexField field, String typed, String expected) {
    return new InvalidSearchException(
        "Invalid %s %s: the field %s takes %s"
            .formatted(what, InvalidSearchException.quote(typed), field.name(), expected));
  }
}
