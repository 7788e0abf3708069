package dev.cqlgate.it.search;

import static dev.cqlgate.it.fixture.TestKeyspace.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Searches of tables whose keys or contents are unusual. */
class OddTablesIT {
  private static TestKeyspace keyspace;

  @BeforeAll
  static void createKeyspace() {
    keyspace = TestKeyspace.onSharedGateway();
  }

  @AfterAll
  static void drop() {
    keyspace.close();
  }

  @Test
  void aFacetKeepsMoreEmptyBucketsThanSolrHasClauses() {
    keyspace.run(
        "CREATE TABLE texts (id int PRIMARY KEY, body text)",
        "CREATE SEARCH INDEX ON texts WITH COLUMNS body {as: 'text'}");
    String many =
        IntStream.range(0, 1100).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    keyspace.fill("texts", "id, body", 2, id -> new Object[] {id, id == 0 ? "own" : many});
    String facet = "{\"q\":\"id:0\",\"facet\":{\"field\":[\"body\",\"id\"],\"limit\":-1}}";

    assertThat(text(keyspace.execute("SELECT * FROM texts WHERE solr_query = ?", facet)))
        .contains("\"1099\":0", "\"own\":1", "\"id\":{\"0\":1,\"1\":0}");
  }

  @Test
  void pagesOverRowsWhoseKeysAreOdd() {
    keyspace.run(
        """
        CREATE TABLE "Odd" ("P k" blob, p frozen<list<int>>, cost decimal, pair frozen<tuple<int, text>>,
          name text, v int, solr_query text, PRIMARY KEY (("P k", p), cost, pair, name))
          WITH CLUSTERING ORDER BY (cost DESC, pair ASC, name DESC)""",
        "CREATE SEARCH INDEX ON \"Odd\"");
    List<String> keys =
        List.of(
            "0x, [], 1.50, (1, null), ''",
            "0x, [], 1.5, (1, null), 'a!b/2!c'",
            "0x00, [1], 1, (1), '" + "long".repeat(10_000) + "'",
            "0x00, [1], 1e3, (1, 'a'), '${x} é'");
    for (int v = 0; v < keys.size(); v++) {
      keyspace.run(
          "INSERT INTO \"Odd\" (\"P k\", p, cost, pair, name, v) VALUES (%s, %d)"
              .formatted(keys.get(v), v));
    }
    String search =
        "SELECT v FROM \"Odd\" WHERE solr_query = '{\"sort\":\"v asc\",\"commit\":true}'";

    assertThat(text(keyspace.session().execute(SimpleStatement.newInstance(search).setPageSize(1))))
        .isEqualTo("0 1 2 3");
    assertThat(text(keyspace.execute(search + " AND \"P k\" = 0x AND p = [] AND cost = 1.500")))
        .isEqualTo("0 1");
  }
}
