package dev.cqlgate.cql;

import static dev.cqlgate.cql.Parsing.parse;
import static dev.cqlgate.cql.Parsing.written;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WriteParsingTest {
  @Test
  void readsAnInsert() {
    String text = "INSERT INTO s.t (K, \"V\") VALUES (now(), ?) IF NOT EXISTS USING TTL 5";
    Insert insert = parse(text, Insert.class);
    assertThat(insert.columns()).containsExactly("k", "V");
    assertThat(written(insert.values(), text)).containsExactly("now()", "?");
    assertThat(insert.ttl().orElseThrow().span().in(text)).isEqualTo("5");
  }

  @Test
  void readsAnInsertOfJson() {
    InsertJson insert =
        parse("INSERT INTO json JSON '{\"k\":\"''\"}' DEFAULT UNSET", InsertJson.class);
    assertThat(((Term.Constant) insert.json()).text()).isEqualTo("{\"k\":\"'\"}");
    assertThat(insert.defaultUnset()).isTrue();
    assertThat(parse("INSERT INTO t JSON ? DEFAULT NULL", InsertJson.class).defaultUnset())
        .isFalse();
  }

  @Test
  void givesAValueOnlyForAPlainAssignment() {
    Update update =
        parse(
            "UPDATE t USING TIMESTAMP ? SET a = ?, b = b + ?, c = ? + c, d = d -1, e -= ?, f[?] = ?,"
                + " g.h = ? WHERE k = 1 IF a IN (1, 2) AND f[1] != null",
            Update.class);
    assertThat(update.assignments())
        .extracting(Update.Assignment::column)
        .containsExactly("a", "b", "c", "d", "e", "f", "g");
    assertThat(update.assignments())
        .filteredOn(assignment -> assignment.value().isPresent())
        .extracting(Update.Assignment::column)
        .containsExactly("a");
    assertThat(update.ttl()).isEmpty();
  }

  @Test
  void readsADeleteOfCells() {
    Delete delete = parse("DELETE a, m['k'], u.f FROM t WHERE k = 1 AND c > 2", Delete.class);
    assertThat(delete.columns()).containsExactly("a", "m", "u");
    assertThat(delete.where()).hasSize(2);
  }

  @Test
  void countsTheMarkersOfABatchAcrossItsStatements() {
    Batch batch =
        parse(
            "BEGIN BATCH USING TIMESTAMP ? DELETE FROM a WHERE k = ? IF EXISTS"
                + " INSERT INTO b (k) VALUES (?); APPLY BATCH;",
            Batch.class);
    assertThat(batch.statements())
        .extracting(each -> each.table().name())
        .containsExactly("a", "b");
    Insert insert = (Insert) batch.statements().get(1);
    assertThat(((Term.Marker) insert.values().get(0)).index()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "-12, INTEGER",
    "1., FLOAT",
    "1E+3, FLOAT",
    "-NaN, FLOAT",
    "infinity, FLOAT",
    "TRUE, BOOLEAN",
    "0x, HEX",
    "0XfF, HEX",
    "1h30m, DURATION",
    "5µs, DURATION",
    "P1Y2MT3H, DURATION",
    "P0001-02-03T04:05:06, DURATION",
    "12345678-1234-1234-1234-123456789012, UUID",
    "DEADBEEF-e89b-12d3-a456-426614174000, UUID"
  })
  void tellsTheKindOfAConstant(String constant, Term.Kind kind) {
    Term.Constant read = (Term.Constant) value(constant);
    assertThat(read.kind()).isEqualTo(kind);
    assertThat(read.text()).isEqualTo(constant);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [1, null]                     | ListLiteral Constant Null
          {}                            | SetLiteral
          {:a, :b}                      | SetLiteral Marker Marker
          {'a': :b}                     | MapLiteral Constant Marker
          {now(): 1}                    | MapLiteral Call Constant
          {a: 1, "B": (2, 3)}           | UserTypeLiteral Constant TupleLiteral Constant Constant
          ('a')                         | TupleLiteral Constant
          (ks.address) {city: ?}        | Hinted UserTypeLiteral Marker
          CAST(? AS text)               | Cast Marker
          -f(1) * 2 + ?                 | Arithmetic Call Constant Constant Marker
          """)
  void readsTheStructureOfATerm(String term, String nodes) {
    assertThat(value(term).walk().map(each -> each.getClass().getSimpleName()))
        .containsExactly(nodes.split(" ", -1));
  }

  private static Term value(String term) {
    return parse("INSERT INTO t (k) VALUES (" + term + ")", Insert.class).values().get(0);
  }
}
