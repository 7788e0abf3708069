package dev.cqlgate.write;

import static dev.cqlgate.types.BoundValue.Absent.NULL;
import static dev.cqlgate.types.BoundValue.Absent.UNSET;
import static dev.cqlgate.write.IndexedTables.ints;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TtlRowFinderTest {
  private static final String BOUND = "INSERT INTO leases (k) VALUES (1) USING TTL ?";

  private final IndexedTables tables = new IndexedTables();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          0  | INSERT INTO leases (k) VALUES (1)                                | none
          60 | INSERT INTO leases (k) VALUES (1)                                | ROW 60
          60 | INSERT INTO leases (k) VALUES (1) USING TTL 0                    | none
          60 | INSERT INTO leases (k, v) VALUES (1, 1) USING TTL 5              | ROW 5
          0  | INSERT INTO leases JSON '{"k":1}' USING TTL 5 AND TIMESTAMP 7    | ROW 5
          0  | INSERT INTO leases (k) VALUES (1) USING TTL 5 AND TTL 6          | ROW 6
          0  | INSERT INTO leases (k) VALUES (1) USING TTL 99999999999          | none
          0  | INSERT INTO leases (k) VALUES (1) USING TTL -1                   | none
          60 | UPDATE leases USING TTL 5 SET v = 1 WHERE k = 1                  | none
          60 | UPDATE leases SET v = 1, tags = tags + {1} WHERE k IN (1, 2)     | ELEMENTS 60, ELEMENTS 60
          0  | UPDATE leases USING TTL 5 SET just_added = 1 WHERE k = 1         | ROW 5
          60 | DELETE tags FROM leases WHERE k = 1                              | none
          """)
  void marksTheTtlsThatARowMayNotShow(int defaultTtl, String write, String expected) {
    tables.addLeases(defaultTtl);

    assertThat(ttls(write, BoundValues.NONE)).isEqualTo(expected);
  }

  @Test
  void readsABoundTtlAsCassandraDoes() {
    tables.addLeases(60);

    assertThat(ttls(BOUND, positional(ints(5)))).isEqualTo("ROW 5");
    assertThat(ttls(BOUND, positional(UNSET))).isEqualTo("ROW 60");
    assertThat(ttls(BOUND, positional(NULL))).isEqualTo("none");
    assertThat(ttls(BOUND, positional(ints()))).isEqualTo("none");
    assertThat(ttls(BOUND, new BoundValues(List.of(ints(5)), List.of("[ttl]")))).isEqualTo("ROW 5");
  }

  @Test
  void eachStatementOfABatchKeepsItsOwn() {
    tables.addLeases(0);
    String batch = "BEGIN BATCH %1$s; DELETE FROM leases WHERE k = 2; %1$s APPLY BATCH";

    assertThat(ttls(batch.formatted(BOUND), positional(ints(5), ints(9))))
        .isEqualTo("ROW 5, none, ROW 9");
  }

  private String ttls(String write, BoundValues values) {
    return tables.analyze(write, values).marks().stream()
        .map(DirtyMark::ttl)
        .map(ttl -> ttl == null ? "none" : ttl.target() + " " + ttl.seconds())
        .collect(joining(", "));
  }

  private static BoundValues positional(BoundValue... values) {
    return new BoundValues(List.of(values), List.of());
  }
}
