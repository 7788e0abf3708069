package dev.cqlgate.write;

import static dev.cqlgate.types.BoundValue.Absent.NULL;
import static dev.cqlgate.types.BoundValue.Absent.UNSET;
import static dev.cqlgate.write.IndexedTables.ints;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which rows each kind of write marks. */
class WritePlannerTest {
  private final IndexedTables tables = new IndexedTables();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          INSERT INTO t (d, C, "p") VALUES (3, 2, 1)                         | row p=1, c=2, d=3
          INSERT INTO ks.t (p, c, d, note) VALUES ((int) 1, (2), 3, 'x')     | row p=1, c=2, d=3
          INSERT INTO t (p, c, d, owner) VALUES (1, 2, 3, 'x')               | rows p=1
          INSERT INTO t JSON '{"P":"1","c":2,"\\"d\\"":3}' DEFAULT UNSET     | row p=1, c=2, d=3
          INSERT INTO t JSON '{"p":1,"c":2,"d":3}'                           | rows p=1
          INSERT INTO t JSON '{"p":1,"c":2,"d":3,"owner":null}' DEFAULT UNSET | rows p=1
          UPDATE t SET v = 1 WHERE d = 3 AND (p = 1) AND c = 2               | row p=1, c=2, d=3
          UPDATE t SET new_column = 1 WHERE p = 1 AND (c, d) = (2, 3)        | row p=1, c=2, d=3
          UPDATE t SET v = 1 WHERE p IN (1, 2) AND c = 2 AND (d) IN ((3))    | row p=1, c=2, d=3; row p=2, c=2, d=3
          UPDATE t SET v = 1 WHERE p = 1 AND (c, d) IN ((2, 3), (4, 5))      | row p=1, c=2, d=3; row p=1, c=4, d=5
          UPDATE t SET v = 1, owner = 'x' WHERE p = 1 AND c = 2 AND d = 3    | rows p=1
          DELETE v FROM t WHERE p = 1 AND c = 2 AND d = 3                    | row p=1, c=2, d=3
          DELETE owner FROM t WHERE p = 1                                    | rows p=1
          DELETE FROM t WHERE p = 1 AND c IN (2, 4) AND d > 3                | rows p=1, c=2 >3; rows p=1, c=4 >3
          DELETE FROM t WHERE p = 1 AND (c, d) > (2, 3)                      | rows p=1 >=2
          DELETE FROM t WHERE p = 1 AND c <= 9 AND c > 2                     | rows p=1 >2 <=9
          DELETE FROM t WHERE p = 1 AND (c, d) > (2, 3) AND (c, d) < (2, 7)  | rows p=1, c=2 >3 <7
          DELETE FROM t WHERE p = 1 AND (c, d) > (2, 3) AND (c) < (4)        | rows p=1 >=2 <4
          DELETE FROM t WHERE p = 1 AND c BETWEEN 2 AND 9                    | rows p=1 >=2 <=9
          BEGIN TRANSACTION LET r = (SELECT * FROM t WHERE p = 7 LIMIT 1); SELECT r.v; IF r.v > 0 AND r IS NOT NULL THEN UPDATE t SET v = r.v WHERE p = 1 AND c = 2 AND d = 3; END IF COMMIT TRANSACTION | row p=1, c=2, d=3
          DELETE FROM t USING TIMESTAMP 5 WHERE p = 1                        | rows p=1
          """)
  void marksExactlyWhatMayChange(String write, String marks) {
    assertThat(tables.marks(write)).containsExactly(marks.split("; ", -1));
    tables.analyze(write, BoundValues.NONE).recordMetrics();
    assertThat(tables.rescans("partition") + tables.rescans("table")).isZero();
    assertThat(tables.cassandra.queries).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "BEGIN TRANSACTION SELECT * FROM t WHERE p = 1 AND c = 2 AND d = 3; COMMIT TRANSACTION",
        "BEGIN TRANSACTION SELECT JSON * FROM t WHERE p = 1 ORDER BY c; COMMIT TRANSACTION",
        "INSERT INTO other (p) VALUES (1)",
        "DELETE FROM elsewhere.t WHERE p = 1",
        "DELETE FROM \"T\" WHERE p = 1",
        "INSERT INTO t (p, note) VALUES (1, 'x')",
        "UPDATE t SET note = 'x' WHERE p = 1",
        "DELETE note FROM t WHERE p = 1",
        "DELETE FROM t WHERE p IN ()",
        "UPDATE t SET v = 1 WHERE p = 1 AND c IN () AND d = 3",
        "BEGIN BATCH APPLY BATCH"
      })
  void aWriteThatCannotChangeTheIndexMarksNothing(String write) {
    assertThat(tables.marks(write)).isEmpty();
  }

  @Test
  void anUnsetValueIsNoWriteButANullIs() {
    String update = "UPDATE t SET owner = ?, v = ? WHERE p = 1 AND c = 2 AND d = 3";
    assertThat(tables.marks(update, UNSET, UNSET)).isEmpty();
    assertThat(tables.marks(update, UNSET, NULL)).containsExactly("row p=1, c=2, d=3");
    assertThat(tables.marks(update, NULL, UNSET)).containsExactly("rows p=1");
  }

  @Test
  void countsMarkersAcrossABatch() {
    String batch =
        """
        BEGIN BATCH USING TIMESTAMP ?
          UPDATE other SET m[?] = ? WHERE k = 1;
          DELETE FROM t WHERE p = ? IF v = ?;
          INSERT INTO t JSON ? DEFAULT UNSET
        APPLY BATCH
        """;
    BoundValue json = BoundValue.of(UTF_8.encode("{\"p\": 8, \"c\": 2, \"d\": 3}"));
    BoundValues values = new BoundValues(List.of(NULL, NULL, NULL, ints(7), NULL, json), List.of());
    assertThat(tables.marks(batch, values)).containsExactly("rows p=7", "row p=8, c=2, d=3");
  }

  @Test
  void findsValuesByTheNamesThatCassandraGivesTheirMarkers() {
    BoundValues values =
        new BoundValues(
            List.of(ints(4, 2, 4, 3), ints(2, 4, 8, 4, 9), ints(5), ints(1)),
            List.of("(c,d)", "in(p)", "both", "p"));
    assertThat(tables.marks("DELETE FROM t WHERE p IN ? AND (c, d) = ?", values))
        .containsExactly("row p=8, c=2, d=3", "row p=9, c=2, d=3");
    assertThat(tables.marks("DELETE FROM t WHERE p = ? AND c = :both AND d = :Both", values))
        .containsExactly("row p=1, c=5, d=5");
  }

  @Test
  void readsABoundListOfTuples() {
    BoundValue tuples = ints(2, 16, 4, 2, 4, 3, 16, 4, 4, 4, 5);
    assertThat(tables.marks("DELETE FROM t WHERE p = 1 AND (c, d) IN ?", tuples))
        .containsExactly("row p=1, c=2, d=3", "row p=1, c=4, d=5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          UPDATE t SET v = 1 WHERE p = 1 AND c = 2 AND d = abs(3)       | rows p=1, c=2 | partition
          DELETE FROM t WHERE p = abs(1)                                | table ks.t    | table
          DELETE FROM t WHERE renamed = 1                               | table ks.t    | table
          DELETE FROM t WHERE p = 1 AND c NOT IN (2, 3)                 | table ks.t    | table
          INSERT INTO t JSON '{"p":1,"P":2,"c":2,"d":3}'                | table ks.t    | table
          """)
  void marksMoreWhereTheRowsCannotBeTold(String write, String mark, String scope) {
    assertThat(tables.marks(write)).containsExactly(mark);
    assertThat(tables.rescans(scope)).as("before Cassandra has taken the write").isZero();
    tables.analyze(write, BoundValues.NONE).recordMetrics();
    assertThat(tables.rescans(scope)).isEqualTo(1);
  }

  @Test
  void marksThePrefixOfRowsThatAreTooManyToList() {
    String hundred =
        IntStream.range(0, 100)
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(",", "(", ")"));
    assertThat(
            tables.marks("DELETE FROM t WHERE p = 1 AND c IN " + hundred + " AND d IN " + hundred))
        .hasSize(100)
        .startsWith("rows p=1, c=0");
  }

  @Test
  void refusesAWriteThatIsNestedTooDeeply() {
    String write = "DELETE FROM t WHERE p = " + "(".repeat(20) + "1" + ")".repeat(20);
    assertThatThrownBy(() -> tables.plan(write))
        .isInstanceOf(RequestException.class)
        .hasMessageContaining("nested more than 8 levels");
  }

  @Test
  void noBoundBytesMakeTheInspectionFail() {
    tables.keyedBy(DataTypes.frozenMapOf(DataTypes.INT, DataTypes.TEXT));
    List<WritePlan> plans =
        List.of(
            tables.plan("DELETE FROM t WHERE p IN ? AND (c, d) IN ?"),
            tables.plan("DELETE FROM t WHERE p = ? AND (c, d) = ?"),
            tables.plan("DELETE FROM keyed WHERE k IN (?, {?: 'a'})"),
            tables.plan("INSERT INTO t JSON ? USING TTL ?"));
    Random random = new Random(1);
    for (int i = 0; i < 5_000; i++) {
      BoundValues values =
          new BoundValues(
              IntStream.range(0, random.nextInt(4)).mapToObj(unused -> anyValue(random)).toList(),
              List.of());
      assertThat(plans)
          .allSatisfy(plan -> assertThat(plan.analyze(tables.cassandra, values)).isCompleted());
    }
  }

  /** Mostly small numbers, which pass for counts and lengths. */
  private static BoundValue anyValue(Random random) {
    if (random.nextInt(10) == 0) {
      return random.nextBoolean() ? NULL : UNSET;
    }
    ByteBuffer bytes = ByteBuffer.allocate(24);
    random.ints(6, -1, 6).forEach(bytes::putInt);
    return BoundValue.of(bytes.flip().limit(random.nextInt(25)));
  }
}
