package dev.cqlgate.types;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * The ways in which a scalar cell becomes the values of one Solr field. Each takes a cell of any
 * type, because copy fields and mapping version 0 mix types freely. Text is passed on for Solr to
 * parse.
 */
public enum ValueEncoding {
  /** Text of any length, for Solr to analyze or parse. */
  TEXT,

  /** Text as one term, abridged if it is too long for that. */
  TERM,

  LOWER_CASE_TERM,

  /**
   * Overlapping parts of a text that {@link #TERM} abridges, so that its middle can be searched.
   */
  PARTS,

  LOWER_CASE_PARTS,

  /** {@link #TERM}, and the short notation of a decimal or an IPv6 address. */
  BOTH_NOTATIONS,

  /** A number, boolean or date, as the object that Solr's field type takes. */
  NATIVE,

  /** Like {@link #NATIVE}, and also accepts a text that is a date without a time. */
  DATE_TIME,

  /** Text that sorts as the number does. */
  NUMBER_ORDER,

  /** Text that sorts as Cassandra sorts a uuid, timeuuid, inet, geometry or date range. */
  CELL_ORDER;

  private static final Pattern DAY = Pattern.compile("\\d{4}-\\d{2}-\\d{2}");

  /**
   * The field's values for a cell: usually one, and none for an empty number or date.
   *
   * @throws IllegalArgumentException if the cell is not a valid value for the field
   */
  public List<Object> values(DataType type, ByteBuffer cell) {
    if (!CellValues.hasValue(type, cell)) {
      return List.of();
    }
    return switch (this) {
      case TEXT -> List.of(CellValues.text(type, cell));
      case TERM -> List.of(LongTexts.abridge(CellValues.text(type, cell)));
      case LOWER_CASE_TERM -> List.of(LongTexts.abridge(lowerCase(type, cell)));
      case PARTS ->
          isShortText(type, cell) ? List.of() : LongTexts.parts(CellValues.text(type, cell));
      case LOWER_CASE_PARTS ->
          isShortText(type, cell) ? List.of() : LongTexts.parts(lowerCase(type, cell));
      case BOTH_NOTATIONS -> bothNotations(type, cell);
      case CELL_ORDER -> List.of(LongTexts.abridge(cellOrder(type, cell)));
      case NATIVE, DATE_TIME, NUMBER_ORDER ->
          CustomTypes.isEmptyGeometry(type, cell)
              ? List.of()
              : parsed(CellValues.decode(type, cell));
    };
  }

  /** A value from {@link #values} as Solr's query parsers read it, before any escaping. */
  @SuppressWarnings("JavaUtilDate") // Solr's date fields take nothing else.
  public static String queryText(Object value) {
    return value instanceof Date date ? date.toInstant().toString() : value.toString();
  }

  /**
   * The number that a term of {@link #NUMBER_ORDER} stands for, without trailing zeros.
   *
   * @throws NumberFormatException for a number that was too long for a term
   */
  public static BigDecimal orderedNumber(String term) {
    return SortableText.number(term);
  }

  /** Whether a cell is a text too short to have parts. It never has more chars than bytes. */
  private static boolean isShortText(DataType type, ByteBuffer cell) {
    return CellValues.isText(type) && LongTexts.alwaysFits(cell.remaining());
  }

  private List<Object> parsed(Object decoded) {
    Object value = decoded instanceof String text ? text.strip() : decoded;
    if (value.equals("") || (value instanceof byte[] blob && blob.length == 0)) {
      return List.of();
    } else if (this == NUMBER_ORDER) {
      return List.of(LongTexts.abridge(SortableText.of(number(value))));
    }
    boolean isDay =
        this == DATE_TIME && value instanceof String text && DAY.matcher(text).matches();
    return List.of(isDay ? value + "T00:00:00Z" : nativeValue(value));
  }

  @SuppressWarnings("JavaUtilDate") // Solr's date fields take nothing else.
  private static Object nativeValue(Object value) {
    if (value instanceof Instant instant) {
      return Date.from(instant);
    } else if (value instanceof LocalDate day) {
      return Date.from(day.atStartOfDay(ZoneOffset.UTC).toInstant());
    } else if (value instanceof byte[] blob) {
      // Mapping version 0 keeps a ByteField in a blob.
      return new BigInteger(blob).toString();
    }
    boolean solrTakesIt =
        value instanceof Integer
            || value instanceof Long
            || value instanceof Float
            || value instanceof Double
            || value instanceof Boolean;
    return solrTakesIt ? value : value.toString();
  }

  private static BigDecimal number(Object value) {
    try {
      return value instanceof BigDecimal number ? number : new BigDecimal(value.toString());
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("'" + value + "' is not a number", e);
    }
  }

  private static String cellOrder(DataType type, ByteBuffer cell) {
    if (CellValues.decode(type, cell) instanceof UUID uuid) {
      return type.equals(DataTypes.TIMEUUID)
          ? SortableText.ofTimeUuid(uuid)
          : SortableText.ofUuid(uuid);
    }
    return HexFormat.of().formatHex(Cells.toArray(cell));
  }

  private static List<Object> bothNotations(DataType type, ByteBuffer cell) {
    String usual = LongTexts.abridge(CellValues.text(type, cell));
    return ShortForms.of(CellValues.decode(type, cell))
        .map(LongTexts::abridge)
        .filter(other -> !other.equals(usual))
        .map(other -> List.<Object>of(usual, other))
        .orElse(List.of(usual));
  }

  /** Lower-cases one code point at a time, to match what Lucene's filter does to the query. */
  private static String lowerCase(DataType type, ByteBuffer cell) {
    StringBuilder lower = new StringBuilder();
    CellValues.text(type, cell)
        .codePoints()
        .map(Character::toLowerCase)
        .forEach(lower::appendCodePoint);
    return lower.toString();
  }
}
