package dev.cqlgate.write;

import static dev.cqlgate.write.IndexedTables.ints;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.internal.core.metadata.schema.parsing.DataTypeCqlNameParser;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who works out a key: the gateway where that is certain, and else Cassandra. */
class KeyValuesTest {
  private final IndexedTables tables = new IndexedTables();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          text               | $$o'hara$$                     | 'o''hara'
          bigint             | -007                           | -7
          decimal            | 1.50                           | 1.50
          double             | 1                              | 1.0
          blob               | 0XCAFE                         | 0xcafe
          date               | '1969-07-20'                   | '1969-07-20'
          time               | '01:02:03.5'                   | '01:02:03.500000000'
          inet               | '::FFFF:102:304'               | '1.2.3.4'
          inet               | '::1'                          | '0:0:0:0:0:0:0:1'
          frozen<list<int>>  | [2, 1]                         | [2,1]
          tuple<int, text>   | (1, null)                      | 0x0000000400000001ffffffff
          """)
  void theUsualSpellingsCostNoRoundTrip(String type, String literal, String value) {
    tables.keyedBy(new DataTypeCqlNameParser().parse(null, type, null, null));
    assertThat(tables.marks("DELETE FROM keyed WHERE k = " + literal))
        .containsExactly("row k=" + value);
    assertThat(tables.cassandra.queries).isEmpty();
  }

  @Test
  void aTimestampWithoutAnOffsetIsLeftToTheNode() {
    tables.keyedBy(DataTypes.TIMESTAMP);
    assertThat(
            key(
                tables.analyze(
                    "DELETE FROM keyed WHERE k = '1970-01-01 01:00:01+0100'", BoundValues.NONE)))
        .isEqualTo(ints(0, 1000));
    tables.cassandra.values.add(ByteBuffer.allocate(8).putLong(0, 5));
    assertThat(key(tables.analyze("DELETE FROM keyed WHERE k = '2024-01-01'", BoundValues.NONE)))
        .isEqualTo(ints(0, 5));
    assertThat(tables.cassandra.queries)
        .containsExactly("SELECT (timestamp)'2024-01-01' FROM system.local WHERE key = 'local'");
  }

  @Test
  void aBoundSetIsTakenAsItIsOnlyWhereItIsSorted() {
    tables.keyedBy(DataTypes.frozenSetOf(DataTypes.INT));
    String delete = "DELETE FROM keyed WHERE k = ?";
    assertThat(tables.marks(delete, ints(2, 4, -1, 4, 1))).containsExactly("row k={-1,1}");
    assertThat(tables.cassandra.queries).isEmpty();
    tables.marks(delete, ints(2, 4, 1, 4, -1));
    assertThat(tables.cassandra.queries).hasSize(1);
  }

  @Test
  void theGatewayPicksAKeyThatCassandraWouldNeverTell() {
    tables.keyedBy(DataTypes.TIMEUUID);
    WritePlan plan =
        tables.plan("INSERT INTO keyed (a, k, b) VALUES (?, now(), now()) USING TTL ?");
    BoundValues values = new BoundValues(List.of(ints(1), ints(2)), List.of());
    WriteAnalysis first = plan.analyze(tables.cassandra, values).join();
    assertThat(first.rewrite().cql())
        .isEqualTo(
            "INSERT INTO \"ks\".keyed (a, k, b) VALUES (?,  :\"cqlgate key 0\" , now()) USING TTL ?");
    assertThat(first.rewrite().values().values()).containsExactly(ints(1), key(first), ints(2));
    assertThat(key(plan.analyze(tables.cassandra, values).join())).isNotEqualTo(key(first));
    assertThat(tables.cassandra.queries).isEmpty();
  }

  @Test
  void aUsersFunctionRunsOnceAndTakesItsMarkersWithIt() {
    tables.cassandra.values.add(ByteBuffer.allocate(4).putInt(0, 9));
    WriteAnalysis analysis =
        tables.analyze(
            "DELETE FROM ks.t WHERE p = pick(?) AND c = ?",
            new BoundValues(List.of(ints(1), ints(2)), List.of()));
    assertThat(tables.cassandra.queries).singleElement().asString().contains("(int)\"ks\".pick(?)");
    assertThat(analysis.rewrite().values().values()).containsExactly(ints(9), ints(2));
  }

  @Test
  void namedValuesStayNamed() {
    tables.keyedBy(DataTypes.UUID);
    WriteAnalysis analysis =
        tables.analyze(
            "UPDATE keyed SET a = :a WHERE k = uuid()",
            new BoundValues(List.of(ints(1)), List.of("a")));
    assertThat(analysis.rewrite().values())
        .isEqualTo(new BoundValues(List.of(key(analysis), ints(1)), List.of("cqlgate key 0", "a")));
  }

  @Test
  void aFaultyWriteIsSentAsItCameSoThatTheErrorIsCassandras() {
    tables.keyedBy(DataTypes.TIMEUUID);
    assertThat(tables.analyze("INSERT INTO keyed (k) VALUES (uuid())", BoundValues.NONE).rewrite())
        .isNull();
    assertThat(
            tables
                .analyze("INSERT INTO keyed (k, a) VALUES (now(), ?)", BoundValues.NONE)
                .rewrite())
        .isNull();
  }

  private static BoundValue key(WriteAnalysis analysis) {
    return BoundValue.of(analysis.marks().get(0).prefix().cells().get(0));
  }
}
