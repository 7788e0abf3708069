package dev.cqlgate.it.search;

import static dev.cqlgate.it.fixture.TestKeyspace.lines;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.TestKeyspace;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Solr answers the longest lists and the deepest patterns that the gateway lets through. */
class LargeQueriesIT {
  private static final String LONG_TEXT = "上".repeat(1500);

  private static TestKeyspace keyspace;

  @BeforeAll
  static void createTable() {
    keyspace = TestKeyspace.onSharedGateway();
    keyspace.run(
        "CREATE TABLE items (id int PRIMARY KEY, price int, code text)",
        "CREATE SEARCH INDEX ON items WITH COLUMNS price, code {as: 'string'}");
    keyspace.fill(
        "items",
        "id, price, code",
        10,
        id -> new Object[] {id, id % 3, id == 9 ? LONG_TEXT : "a\"\\ " + id});
  }

  @AfterAll
  static void drop() {
    keyspace.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 600, 3000})
  void aListOfTuplesCanBeOfAnyLength(int length) {
    String tuples =
        IntStream.range(0, length)
            .map(i -> length - 1 - i)
            .mapToObj(i -> "(%d, 'a\"\\ %d')".formatted(i % 2, i))
            .collect(Collectors.joining(", "));
    String where = " FROM items WHERE (price, code) IN (" + tuples + ")";

    assertThat(lines(keyspace.execute("SELECT id" + where)))
        .containsExactlyInAnyOrder("0", "1", "6", "7");
    assertThat(lines(keyspace.execute("SELECT count(*)" + where))).containsExactly("4");
  }

  @Test
  void aPrefixOfAWholeValueCanBeLongerThanAPattern() {
    assertThat(
            lines(
                keyspace.execute(
                    "SELECT id FROM items WHERE code LIKE ?", LONG_TEXT.substring(1) + "%")))
        .containsExactly("9");
  }

  @Test
  void theLargestPatternsFitSolrsStackAtTheDeepestNesting() {
    for (String pattern :
        new String[] {
          "/" + "(".repeat(49) + "a" + ")*b".repeat(49) + "/",
          "/b.{1,690}/",
          "b" + "?".repeat(699),
          "b".repeat(700) + "*"
        }) {
      String query =
          "{!query}".repeat(15) + "(id:1 OR ".repeat(15) + "code:" + pattern + ")".repeat(15);

      assertThat(lines(keyspace.execute("SELECT id FROM items WHERE solr_query = ?", query)))
          .containsExactly("1");
    }
  }
}
