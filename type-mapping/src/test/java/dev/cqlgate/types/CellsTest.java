package dev.cqlgate.types;

import static com.datastax.oss.driver.api.core.type.DataTypes.DECIMAL;
import static com.datastax.oss.driver.api.core.type.DataTypes.FLOAT;
import static com.datastax.oss.driver.api.core.type.DataTypes.INT;
import static com.datastax.oss.driver.api.core.type.DataTypes.TEXT;
import static dev.cqlgate.types.TestCells.cell;
import static dev.cqlgate.types.TestCells.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.VectorType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellsTest {
  @Test
  void aMapGivesItsKeysAndValuesInTurn() {
    assertThat(Cells.elements(cell(DataTypes.mapOf(TEXT, INT), "{'a': 1, '': 2}")))
        .containsExactly(hex("61"), cell(INT, "1"), hex(""), cell(INT, "2"));
  }

  @Test
  void aTupleKeepsItsNulls() {
    assertThat(Cells.members(cell(DataTypes.tupleOf(INT, TEXT), "(null, 'a')")))
        .containsExactly(null, hex("61"));
  }

  @Test
  void aVectorHasLengthsOnlyWhereItsElementsDiffer() {
    VectorType floats = DataTypes.vectorOf(FLOAT, 2);
    VectorType texts = DataTypes.vectorOf(TEXT, 2);
    String longText = "'" + "x".repeat(300) + "'";

    assertThat(Cells.elements(floats, cell(floats, "[1.5, 2]")))
        .containsExactly(cell(FLOAT, "1.5"), cell(FLOAT, "2"));
    assertThat(Cells.elements(texts, cell(texts, "['a', " + longText + "]")))
        .containsExactly(hex("61"), cell(TEXT, longText));
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          decimal, 00000003 05dc,    00000001 0f
          decimal, 00000007 00,      00000000 00
          varint,  000001,           01
          varint,  ffff80,           80
          boolean, 07,               01
          float,   7fc00001,         7fc00000
          double,  fff8000000000001, 7ff8000000000000
          float,   80000000,         80000000
          decimal, 0001,             0001
          """)
  void valuesThatCassandraFindsEqualGetTheSameBytes(String type, String written, String canonical) {
    assertThat(CanonicalCells.of(TestCells.type(type), hex(written))).isEqualTo(hex(canonical));
  }

  @Test
  void equalValuesInsideCollectionsAndTuplesGetTheSameBytes() {
    DataType before = DataTypes.listOf(DataTypes.tupleOf(DECIMAL));
    DataType after = DataTypes.listOf(DataTypes.tupleOf(DECIMAL, TEXT));

    assertThat(CanonicalCells.of(after, cell(after, "[(1.50, null)]")))
        .isEqualTo(cell(before, "[(1.5)]"));
  }
}
