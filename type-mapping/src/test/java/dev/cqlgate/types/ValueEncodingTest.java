package dev.cqlgate.types;

import static com.datastax.oss.driver.api.core.type.DataTypes.DECIMAL;
import static com.datastax.oss.driver.api.core.type.DataTypes.TEXT;
import static dev.cqlgate.types.TestCells.cell;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataTypes;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ValueEncodingTest {
  /** Collections hold these terms. A failure here means that they would all need a rebuild. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          TERM            | time      | '08:30:00.250'                       | 08:30:00.25
          TERM            | time      | '08:30:00'                           | 08:30:00
          TERM            | blob      | 0xCAFE                               | 0xcafe
          TEXT            | timestamp | '2001-02-03T04:05:06+01:00'          | 2001-02-03T03:05:06Z
          LOWER_CASE_TERM | text      | 'İI ΣΣ'                              | ii σσ
          BOTH_NOTATIONS  | decimal   | 1.50                                 | 1.50, 1.5
          BOTH_NOTATIONS  | decimal   | 1E+3                                 | 1E+3, 1000
          BOTH_NOTATIONS  | inet      | '1:0:0:2:0:0:0:3'                    | 1:0:0:2:0:0:0:3, 1:0:0:2::3
          BOTH_NOTATIONS  | inet      | '10.0.0.1'                           | 10.0.0.1
          NATIVE          | tinyint   | -3                                   | -3
          NATIVE          | blob      | 0xfb                                 | -5
          NATIVE          | text      | ' 12 '                               | 12
          NATIVE          | timestamp | -1                                   | 1969-12-31T23:59:59.999Z
          DATE_TIME       | date      | '1969-07-20'                         | 1969-07-20T00:00:00Z
          DATE_TIME       | text      | '1969-07-20'                         | 1969-07-20T00:00:00Z
          NUMBER_ORDER    | decimal   | 12.50                                | p800000002125
          NUMBER_ORDER    | varint    | -120                                 | n7fffffffd87z
          NUMBER_ORDER    | text      | '0.0'                                | o
          CELL_ORDER      | inet      | '10.0.0.1'                           | 0a000001
          CELL_ORDER      | uuid      | 5b6962dd-3f90-11ee-be56-0242ac120002 | 101ee3f905b6962ddbe560242ac120002
          CELL_ORDER      | timeuuid  | 5b6962dd-3f90-11ee-be56-0242ac120002 | 101ee3f905b6962dd3ed682c22c928082
          """)
  void termsAreFrozen(ValueEncoding encoding, String type, String literal, String terms) {
    List<Object> values =
        encoding.values(TestCells.type(type), cell(TestCells.type(type), literal));

    assertThat(values.stream().map(ValueEncoding::queryText).collect(joining(", ")))
        .isEqualTo(terms);
  }

  @Property(tries = 500, seed = "1")
  void decimalsSortAsNumbers(
      @ForAll long first,
      @ForAll @IntRange(min = -3, max = 3) int firstScale,
      @ForAll long second,
      @ForAll @IntRange(min = -3, max = 3) int secondScale) {
    BigDecimal left = BigDecimal.valueOf(first, firstScale);
    BigDecimal right = BigDecimal.valueOf(second, secondScale);

    assertThat(Integer.signum(ordered(left).compareTo(ordered(right))))
        .isEqualTo(left.compareTo(right));
  }

  @ParameterizedTest
  @EnumSource
  void aNumberOfNoBytesGivesNothing(ValueEncoding encoding) {
    assertThat(encoding.values(DECIMAL, ByteBuffer.allocate(0))).isEmpty();
  }

  @Test
  void blankTextIsATermButNoNumber() {
    assertThat(ValueEncoding.TERM.values(TEXT, text(""))).containsExactly("");
    assertThat(ValueEncoding.NATIVE.values(TEXT, text(" "))).isEmpty();
    assertThat(ValueEncoding.NATIVE.values(TestCells.type("blob"), text(""))).isEmpty();
    assertThatThrownBy(() -> ValueEncoding.NUMBER_ORDER.values(TEXT, text("ten")))
        .hasMessage("'ten' is not a number");
  }

  @Test
  void longTextsFitATermAndStayApart() {
    String end = "😀".repeat(10_000);
    List<String> terms =
        List.of("a", "b").stream()
            .map(
                middle ->
                    ValueEncoding.TERM
                        .values(TEXT, text("x" + end + middle + end))
                        .get(0)
                        .toString())
            .toList();

    assertThat(terms)
        .doesNotHaveDuplicates()
        .allSatisfy(
            term -> {
              assertThat(term).startsWith("x😀").endsWith("😀");
              assertThat(term.getBytes(UTF_8))
                  .hasSizeLessThanOrEqualTo(32_766)
                  .asString(UTF_8)
                  .isEqualTo(term);
            });
  }

  @Test
  void everyShortSubstringOfALongTextLiesWithinOnePart() {
    String whole = IntStream.range(0, 10_000).mapToObj(String::valueOf).collect(joining(" "));
    List<Object> parts = ValueEncoding.PARTS.values(TEXT, text(whole));

    for (int start = 0; start + 1000 <= whole.length(); start += 97) {
      String stretch = whole.substring(start, start + 1000);
      assertThat(parts).anyMatch(part -> part.toString().contains(stretch));
    }
    assertThat(ValueEncoding.PARTS.values(TEXT, text("short"))).isEmpty();
  }

  private static String ordered(BigDecimal number) {
    return ValueEncoding.NUMBER_ORDER
        .values(DECIMAL, cell(DECIMAL, number.toString()))
        .get(0)
        .toString();
  }

  private static ByteBuffer text(String text) {
    return UTF_8.encode(text);
  }

  /** A malformed byte is decoded as U+FFFD, which takes three bytes in a term. */
  @Test
  void aTextHasPartsExactlyWhenItsTermIsAbridged() {
    for (ValueEncoding encoding : List.of(ValueEncoding.PARTS, ValueEncoding.LOWER_CASE_PARTS)) {
      assertThat(encoding.values(DataTypes.TEXT, repeated('a', 32_766))).isEmpty();
      assertThat(encoding.values(DataTypes.TEXT, repeated('a', 32_767))).isNotEmpty();
      assertThat(encoding.values(DataTypes.TEXT, repeated(0xff, 10_922))).isEmpty();
      assertThat(encoding.values(DataTypes.TEXT, repeated(0xff, 10_923))).isNotEmpty();
    }
  }

  private static ByteBuffer repeated(int value, int count) {
    byte[] bytes = new byte[count];
    Arrays.fill(bytes, (byte) value);
    return ByteBuffer.wrap(bytes);
  }
}
