package dev.cqlgate.it.search;

import static dev.cqlgate.it.fixture.TestKeyspace.columnNames;
import static dev.cqlgate.it.fixture.TestKeyspace.lines;
import static dev.cqlgate.it.fixture.TestKeyspace.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.DefaultConsistencyLevel;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A search as a driver meets it: markers, consistency, the payload, limits and EXPLAIN. */
class SearchStatementIT {
  private static TestKeyspace keyspace;

  @BeforeAll
  static void createDishes() {
    keyspace = Dishes.create();
  }

  @AfterAll
  static void drop() {
    keyspace.close();
  }

  @Test
  void markersHaveCassandrasNamesAndTypes() {
    PreparedStatement search =
        keyspace
            .session()
            .prepare(
                "SELECT attr_[?] FROM dishes WHERE token(city, stall) >= token(?, ?) AND n IN ? AND solr_query = ?"
                    + " AND geoWithin(spot, circle(?, -8.6, :km)) LIMIT ?");

    assertThat(columnNames(search.getVariableDefinitions()).subList(3, 8))
        .containsExactly("in(n)", "solr_query", "lat", "km", "[limit]");
    assertThat(
            text(
                keyspace
                    .session()
                    .execute(
                        search.bind("attr_heat", "porto", 1, List.of(1, 2), "*:*", 41.0, 50.0))))
        .isEqualTo("1");
  }

  @Test
  void takesNamedValuesWithoutAPrepare() {
    SimpleStatement search =
        SimpleStatement.newInstance(
            "SELECT n FROM dishes WHERE stall = :s AND solr_query = ?",
            Map.of("solr_query", "city:lyon", "s", 2));

    assertThat(text(keyspace.session().execute(search))).isEqualTo("5");
  }

  @Test
  void takesMoreValuesInInThanSolrHasClauses() {
    List<String> kinds = new ArrayList<>(List.of("Sweet"));
    IntStream.range(0, 3000).forEach(i -> kinds.add("no such " + i));

    assertThat(text(keyspace.execute("SELECT n FROM dishes WHERE kind IN ?", kinds)))
        .isEqualTo("3");
  }

  @Test
  void saysWhenAQueryHasTooManyClauses() {
    assertThatThrownBy(
            () ->
                keyspace.execute(
                    "SELECT n FROM dishes WHERE solr_query = ?",
                    IntStream.range(0, 1100)
                        .mapToObj(i -> "title:w" + i)
                        .collect(Collectors.joining(" "))))
        .hasMessageStartingWith("Solr refused the search: too many boolean clauses");
  }

  @Test
  void runsAtOneOrLocalOneButLeavesValidCqlAlone() {
    SimpleStatement valid =
        SimpleStatement.newInstance("SELECT n FROM dishes WHERE kind = 'Sweet' ALLOW FILTERING")
            .setConsistencyLevel(DefaultConsistencyLevel.QUORUM);

    assertThat(text(keyspace.session().execute(valid))).isEqualTo("3");
    assertThatThrownBy(
            () ->
                keyspace
                    .session()
                    .execute(valid.setQuery("SELECT n FROM dishes WHERE kind = 'Sweet'")))
        .hasMessageContainingAll("QUORUM", "LOCAL_ONE");
  }

  @Test
  void followsAChangeOfTheTableBetweenExecutions() {
    PreparedStatement search =
        keyspace.session().prepare("SELECT JSON * FROM dishes WHERE solr_query = 'n:5'");
    assertThat(text(keyspace.session().execute(search.bind()))).doesNotContain("extra");

    keyspace.run("ALTER TABLE dishes ADD extra int");

    assertThat(text(keyspace.session().execute(search.bind()))).contains("\"extra\": null");
  }

  @Test
  void solrItselfRefusesTheParsersThatAreNotAllowed() {
    assertThat(askSolr("{!term f=n}1").statusCode()).isEqualTo(200);
    assertThat(askSolr("{!join from=n to=n}*:*").statusCode()).isEqualTo(400);
    assertThat(askSolr("{!xmlparser}<MatchAllDocsQuery/>").statusCode()).isEqualTo(400);
  }

  @Test
  void theTotalTravelsInThePayload() {
    ResultSet result =
        keyspace.execute("SELECT n FROM dishes WHERE solr_query = 'title:soup' LIMIT 1");

    assertThat(result.getExecutionInfo().getIncomingPayload().get("DSESearch.numFound"))
        .isEqualTo(ByteBuffer.allocate(Long.BYTES).putLong(0, 3));
  }

  @Test
  void explainShowsTheRequestAndTheFetch() {
    assertThat(
            lines(
                keyspace.execute(
                    "EXPLAIN SELECT title FROM dishes WHERE solr_query = ?", "title: soup")))
        .contains("solr,q,title:soup", "fetch,limit,10")
        .anyMatch(line -> line.startsWith("fetch,statement,SELECT title"));
    assertThat(text(keyspace.execute("EXPLAIN SELECT n FROM dishes WHERE price = ?", 4)))
        .contains("price:4");
    assertThat(
            text(
                keyspace.execute(
                    "EXPLAIN SELECT n FROM dishes WHERE price = ? ALLOW FILTERING", 4)))
        .contains("without the search index");
  }

  private static HttpResponse<String> askSolr(String query) {
    return keyspace.askSolr(
        keyspace.collection("dishes")
            + "/solr_query?q="
            + URLEncoder.encode(query, StandardCharsets.UTF_8));
  }
}
