package dev.cqlgate.solrapi.documents;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.data.CqlDuration;
import com.datastax.oss.driver.api.core.type.CustomType;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.codec.TypeCodec;
import com.datastax.oss.driver.api.core.type.codec.TypeCodecs;
import dev.cqlgate.translator.syntax.DateMath;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.CustomTypes;
import dev.cqlgate.types.TextCells;
import dev.cqlgate.types.custom.ValueFormat;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Makes the cells of types that have no parts. It refuses a value rather than lose some of it. */
final class ScalarParser {
  /** Parsing a number takes quadratic time. */
  static final int MAX_NUMBER_CHARS = 10_000;

  private static final Set<DataType> WHOLE_NUMBERS =
      Set.of(
          DataTypes.TINYINT,
          DataTypes.SMALLINT,
          DataTypes.INT,
          DataTypes.BIGINT,
          DataTypes.COUNTER,
          DataTypes.VARINT);

  private static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}*");
  private static final Pattern NEGATIVE_ZERO = Pattern.compile("-0+(\\.0*)?");
  private static final Pattern ZERO_FRACTION = Pattern.compile("\\.00?$");
  private static final String NOW = "NOW";

  /** What an error adds for a type whose form is not obvious. */
  private static final Map<DataType, String> HINTS =
      Map.of(
          DataTypes.BLOB, "base64, or hex after 0x",
          DataTypes.DATE, "a day such as 2024-03-31, 2024-03-31T00:00:00Z or NOW/DAY",
          DataTypes.TIMESTAMP, "an instant such as 2024-03-31T08:30:00Z or NOW",
          DataTypes.TIME, "a time such as 08:30:00",
          DataTypes.DURATION, "a duration such as 1h30m",
          DataTypes.TIMEUUID, "a UUID of version 1",
          DataTypes.BOOLEAN, "true or false");

  private final Optional<Instant> now;

  /** Without the present instant, NOW is refused. */
  ScalarParser(Optional<Instant> now) {
    this.now = now;
  }

  ByteBuffer parse(DataType type, InputValue value) {
    Optional<ValueFormat> format = CustomTypes.formatOf(type);
    if (format.isPresent()) {
      return format.get().parseJson(plain(value));
    } else if (value instanceof InputValue.Bytes given && isBinary(type)) {
      return given.bytes();
    } else if (!(value instanceof InputValue.Text || value instanceof InputValue.Numeral)) {
      throw invalid(type, value);
    }
    try {
      return CellValues.isText(type)
          ? text(type, value.text())
          : other(type, value.text().strip(), value instanceof InputValue.Numeral);
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException unfit) {
      throw invalid(type, value);
    }
  }

  static IllegalArgumentException invalid(DataType type, InputValue value) {
    return new IllegalArgumentException(
        "%s is not a valid %s%s"
            .formatted(
                quote(value.text()),
                type.asCql(false, true),
                HINTS.containsKey(type) ? ". Write " + HINTS.get(type) : ""));
  }

  private ByteBuffer other(DataType type, String text, boolean numeral) {
    if (isBinary(type)) {
      // The few short texts that are valid in both forms are far more likely to be hex.
      return ByteBuffer.wrap(
          HEX.matcher(text).matches()
              ? HexFormat.of().parseHex(text, 2, text.length())
              : Base64.getDecoder().decode(text.replaceAll("\\s", "")));
    } else if (WHOLE_NUMBERS.contains(type)) {
      return wholeNumber(type, integer(text, numeral));
    } else if (type.equals(DataTypes.TIMESTAMP)) {
      // Digits in a text could as well be a year or a day, so only a number is milliseconds.
      return cell(
          TypeCodecs.BIGINT,
          numeral ? integer(text, true).longValueExact() : instant(text).toEpochMilli());
    } else if (type.equals(DataTypes.DATE)) {
      Instant start = instant(text);
      require(start.truncatedTo(ChronoUnit.DAYS).equals(start));
      long day = LocalDate.ofInstant(start, ZoneOffset.UTC).toEpochDay();
      return cell(TypeCodecs.INT, Math.toIntExact(day) ^ Integer.MIN_VALUE);
    } else if (type.equals(DataTypes.DURATION)) {
      require(!text.isEmpty() && text.length() <= MAX_NUMBER_CHARS);
      return cell(TypeCodecs.DURATION, CqlDuration.from(text));
    } else if (type.equals(DataTypes.FLOAT) && NEGATIVE_ZERO.matcher(text).matches()) {
      return cell(TypeCodecs.FLOAT, -0f);
    } else if (type.equals(DataTypes.DOUBLE) && NEGATIVE_ZERO.matcher(text).matches()) {
      return cell(TypeCodecs.DOUBLE, -0d);
    }
    return common(type, text);
  }

  private static boolean isBinary(DataType type) {
    return type.equals(DataTypes.BLOB) || type instanceof CustomType;
  }

  /** Half a surrogate pair has no UTF-8 form, and would be stored as a question mark. */
  private static ByteBuffer text(DataType type, String text) {
    int highest = type.equals(DataTypes.ASCII) ? Byte.MAX_VALUE : Character.MAX_CODE_POINT;
    require(
        text.codePoints()
            .allMatch(each -> each <= highest && Character.getType(each) != Character.SURROGATE));
    return ByteBuffer.wrap(text.getBytes(UTF_8));
  }

  /** A number such as 3.0 is whole. In a text, 3.000 could as well be three thousand. */
  private static BigInteger integer(String text, boolean numeral) {
    require(text.length() <= MAX_NUMBER_CHARS);
    if (!numeral) {
      return new BigInteger(ZERO_FRACTION.matcher(text).replaceFirst(""));
    }
    BigDecimal number = new BigDecimal(text);
    require(Math.abs((long) number.scale()) <= MAX_NUMBER_CHARS);
    return number.toBigIntegerExact();
  }

  private static ByteBuffer wholeNumber(DataType type, BigInteger number) {
    if (type.equals(DataTypes.TINYINT)) {
      return cell(TypeCodecs.TINYINT, number.byteValueExact());
    } else if (type.equals(DataTypes.SMALLINT)) {
      return cell(TypeCodecs.SMALLINT, number.shortValueExact());
    } else if (type.equals(DataTypes.INT)) {
      return cell(TypeCodecs.INT, number.intValueExact());
    }
    return type.equals(DataTypes.VARINT)
        ? cell(TypeCodecs.VARINT, number)
        : cell(TypeCodecs.BIGINT, number.longValueExact());
  }

  private Instant instant(String text) {
    if (text.startsWith(NOW) && now.isPresent()) {
      return DateMath.apply(now.get(), text.substring(NOW.length()));
    }
    int end = text.indexOf('Z') < 0 ? text.length() : text.indexOf('Z') + 1;
    ByteBuffer millis = common(DataTypes.TIMESTAMP, text.substring(0, end));
    return DateMath.apply(
        Instant.ofEpochMilli(millis.getLong(millis.position())), text.substring(end));
  }

  /** GeoJSON as the maps, lists and numbers that {@link ValueFormat} reads. */
  private static Object plain(InputValue value) {
    if (value instanceof InputValue.Members object) {
      Map<String, Object> members = new HashMap<>();
      object.members().forEach(member -> members.put(member.name(), plain(member.value())));
      return members;
    } else if (value instanceof InputValue.Elements array) {
      return array.elements().stream().map(ScalarParser::plain).toList();
    }
    return value instanceof InputValue.Numeral ? Double.valueOf(value.text()) : value.text();
  }

  private static ByteBuffer common(DataType type, String text) {
    return TextCells.parse(type, ByteBuffer.wrap(text.getBytes(UTF_8)));
  }

  private static <T> ByteBuffer cell(TypeCodec<T> codec, T value) {
    return requireNonNull(codec.encode(value, ProtocolVersion.V5));
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new IllegalArgumentException("It has another form");
    }
  }
}
