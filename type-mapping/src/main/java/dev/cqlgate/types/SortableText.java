package dev.cqlgate.types;

import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.UUID;

/** Encodes values that Solr has no type for as text that sorts in Cassandra's order. */
final class SortableText {
  private static final HexFormat HEX = HexFormat.of();

  /** Makes a decimal exponent, which can take 33 bits, fit nine unsigned hex digits. */
  private static final long EXPONENT_BIAS = 1L << 35;

  private static final int EXPONENT_DIGITS = 9;

  private SortableText() {}

  /** Sign, exponent, then digits. Equal numbers get equal text whatever their scale. */
  static String of(BigDecimal number) {
    if (number.signum() == 0) {
      return "o";
    }
    String digits = number.unscaledValue().abs().toString();
    long exponent = digits.length() - (long) number.scale();
    int end = digits.length();
    while (digits.charAt(end - 1) == '0') {
      end--;
    }
    if (number.signum() > 0) {
      return "p" + exponent(exponent) + digits.substring(0, end);
    }
    // Negative numbers sort in reverse, so the digits are complemented. The final 'z' sorts after
    // every digit, which puts -1.2 after -1.25.
    StringBuilder text = new StringBuilder("n").append(exponent(-exponent));
    digits.chars().limit(end).forEach(digit -> text.append((char) ('9' - digit + '0')));
    return text.append('z').toString();
  }

  /**
   * The number that {@link #of} encoded, without trailing zeros.
   *
   * @throws NumberFormatException if the text was abridged
   */
  static BigDecimal number(String text) {
    if (text.equals("o")) {
      return BigDecimal.ZERO;
    }
    boolean negative = text.startsWith("n");
    int digitsStart = 1 + EXPONENT_DIGITS;
    long exponent = HexFormat.fromHexDigitsToLong(text, 1, digitsStart) - EXPONENT_BIAS;
    StringBuilder digits = new StringBuilder();
    text.substring(digitsStart, text.length() - (negative ? 1 : 0))
        .chars()
        .forEach(digit -> digits.append((char) (negative ? '9' - digit + '0' : digit)));
    long scale = digits.length() - (negative ? -exponent : exponent);
    BigDecimal size = new BigDecimal(digits + "E" + -scale);
    return negative ? size.negate() : size;
  }

  /** The order of the uuid type: by version, and by time within version 1. */
  static String ofUuid(UUID uuid) {
    long high = uuid.version() == 1 ? uuid.timestamp() : uuid.getMostSignificantBits();
    return HEX.toLowHexDigit(uuid.version())
        + HEX.toHexDigits(high)
        + HEX.toHexDigits(uuid.getLeastSignificantBits());
  }

  /** The order of the timeuuid type, which compares the last eight bytes as signed. */
  static String ofTimeUuid(UUID uuid) {
    long low = uuid.getLeastSignificantBits() ^ 0x8080808080808080L;
    return ofUuid(new UUID(uuid.getMostSignificantBits(), low));
  }

  private static String exponent(long exponent) {
    return HEX.toHexDigits(exponent + EXPONENT_BIAS, EXPONENT_DIGITS);
  }
}
