package dev.cqlgate.it.search;

import static dev.cqlgate.it.fixture.TestKeyspace.lines;
import static dev.cqlgate.it.fixture.TestKeyspace.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No row is repeated or skipped, over two shards, whatever happens between two pages. */
class PagingIT {
  private static final int ROWS = 450;
  private static final String BY_V =
      "SELECT v FROM ticks WHERE solr_query = '{\"q\":\"lot:%s\",\"sort\":\"v asc\"%s}'";
  private static final String DRIVER = ",\"paging\":\"driver\"";
  private static final AtomicInteger LOTS = new AtomicInteger();

  private static GatewayGroup group;
  private static TestGateway gateway;
  private static TestKeyspace keyspace;
  private static int shared;

  @BeforeAll
  static void createTicks() {
    group = Backends.plain().newGroup();
    gateway = group.start(Map.of("index.shards", "2"));
    keyspace = new TestKeyspace(Backends.plain(), gateway);
    keyspace.run(
        "CREATE TABLE ticks (lot int, v int, words text, PRIMARY KEY ((lot, v)))",
        "CREATE SEARCH INDEX ON ticks");
    shared = newLot(ROWS);
  }

  @AfterAll
  static void drop() {
    keyspace.close();
    group.close();
  }

  @ParameterizedTest
  @CsvSource({
    "0, '', 4, 10",
    "0, LIMIT 22, 4, 22",
    "20, LIMIT 5, 2, 5",
    "447, '', 2, 3",
    "2147483647, '', 5, 0",
    "0, LIMIT 2147483647, 2147483647, 450",
    "3, LIMIT 300, -1, 300"
  })
  void startAndLimitHoldAcrossPages(int start, String limit, int pageSize, int expected) {
    SimpleStatement search =
        statement(BY_V.formatted(shared, ",\"start\":" + start) + limit).setPageSize(pageSize);

    assertThat(lines(keyspace.session().execute(search)))
        .isEqualTo(numbers(start, start + expected));
  }

  @Test
  void tiesComeInOneOrderWhateverThePageSize() {
    SimpleStatement search =
        statement(
            "SELECT v FROM ticks WHERE solr_query = 'words:tick AND lot:" + shared + "' LIMIT 40");

    assertThat(lines(keyspace.session().execute(search.setPageSize(7))))
        .hasSize(40)
        .isEqualTo(lines(keyspace.session().execute(search)));
  }

  @Test
  void anExportFetchesItsNextHitsEarly() {
    Await.until(
        () -> {
          assertThat(
                  lines(
                      keyspace
                          .session()
                          .execute(statement(BY_V.formatted(shared, DRIVER)).setPageSize(100))))
              .isEqualTo(numbers(0, ROWS));
          assertThat(gateway.metric("cqlgate_search_prefetched_pages_total")).isPositive();
        });
  }

  @Test
  void anotherGatewayGoesOnWithTheStateAndHasItsOwnDefaults() {
    SimpleStatement search = statement(BY_V.formatted(shared, DRIVER)).setPageSize(200);
    ByteBuffer state = page(search, null).getExecutionInfo().getPagingState();

    try (TestGateway other =
            group.start(
                Map.of("cql_solr_query_paging", "driver", "search.plain_predicates", "false"));
        CqlSession session = other.pinnedSessionBuilder().withKeyspace(keyspace.name()).build()) {
      assertThat(lines(session.execute(search.setPagingState(state))))
          .isEqualTo(numbers(200, ROWS));
      assertThat(lines(session.execute(BY_V.formatted(shared, "")))).hasSize(ROWS);
      assertThatThrownBy(() -> session.execute("SELECT v FROM ticks WHERE words = 'tick'"))
          .hasMessageContaining("ALLOW FILTERING");
    }
  }

  @Test
  void refusesADamagedOrForeignState() {
    SimpleStatement search = statement(BY_V.formatted(shared, DRIVER)).setPageSize(2);
    ByteBuffer state = page(search, null).getExecutionInfo().getPagingState();
    ByteBuffer ofCassandra =
        page(statement("SELECT v FROM ticks").setPageSize(2), null)
            .getExecutionInfo()
            .getPagingState();

    assertThatThrownBy(() -> page(search, state.slice(0, state.remaining() - 1)))
        .hasMessageContaining("damaged");
    assertThatThrownBy(() -> page(search, ofCassandra))
        .hasMessageContaining("does not come from a search");
    assertThatThrownBy(() -> page(search.setQuery(BY_V.formatted(-1, DRIVER)), state))
        .hasMessageContaining("another search");
  }

  @Test
  void plainPredicatesFollowTheDriversPaging() {
    SimpleStatement search =
        statement("SELECT v FROM ticks WHERE lot = " + shared + " AND v >= 400 ORDER BY v")
            .setPageSize(7);

    assertThat(lines(keyspace.session().execute(search))).isEqualTo(numbers(400, ROWS));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 10})
  void aPageThatLostRowsIsRefilledAndTheirDocumentsGo(int pageSize) {
    int lot = newLot(60);
    String gone = String.join(",", numbers(2, 40));
    Backends.plain()
        .session()
        .execute(
            "DELETE FROM %s.ticks WHERE lot = %d AND v IN (%s)"
                .formatted(keyspace.name(), lot, gone));
    SimpleStatement search = statement(BY_V.formatted(lot, "")).setPageSize(pageSize);

    ResultSet result = keyspace.session().execute(search);

    assertThat(result.getAvailableWithoutFetching()).isEqualTo(pageSize);
    assertThat(text(result)).isEqualTo("0 1 40 41 42 43 44 45 46 47");
    Await.until(
        () ->
            assertThat(
                    text(
                        keyspace.execute(
                            "SELECT count(*) FROM ticks WHERE solr_query = ?", "lot:" + lot)))
                .isEqualTo("22"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "DELETE FROM ticks WHERE lot = ? AND v = ?",
        "UPDATE ticks SET words = 'other words' WHERE lot = ? AND v = ?"
      })
  void scoresMayMoveBetweenPages(String processing) {
    int lot = newLot(12);
    SimpleStatement search =
        statement(
                "SELECT v FROM ticks WHERE solr_query = '{\"q\":\"words:tick\",\"fq\":\"lot:"
                    + lot
                    + "\""
                    + DRIVER
                    + "}'")
            .setPageSize(3);
    List<String> seen = new ArrayList<>();
    ByteBuffer state = null;
    do {
      AsyncResultSet page = page(search, state);
      for (Row row : page.currentPage()) {
        seen.add(Integer.toString(row.getInt(0)));
        keyspace.execute(processing, lot, row.getInt(0));
      }
      newLot(seen.size());
      state = page.getExecutionInfo().getPagingState();
    } while (state != null);

    assertThat(seen).containsExactlyInAnyOrderElementsOf(numbers(0, 12));
  }

  /** Otherwise a write to one shard could move all its rows past those of the other. */
  @Test
  void equalRowsScoreAlikeOnBothShards() {
    assertThat(
            lines(
                    keyspace.execute(
                        "SELECT score() FROM ticks WHERE lot = "
                            + shared
                            + " AND textContains(words, 'tick')"))
                .stream()
                .distinct())
        .hasSize(1);
  }

  @Test
  void aSinglePassReadsNoRow() {
    int lot = newLot(3);
    Backends.plain()
        .session()
        .execute("DELETE FROM %s.ticks WHERE lot = %d AND v = 1".formatted(keyspace.name(), lot));
    String query =
        "{\"q\":\"lot:" + lot + "\",\"sort\":\"v asc\",\"start\":1,\"distrib.singlePass\":true}";

    assertThat(text(keyspace.execute("SELECT v, words FROM ticks WHERE solr_query = ?", query)))
        .isEqualTo("1,tick 2,tick");
    assertThat(
            text(keyspace.execute("SELECT v, ttl(words) FROM ticks WHERE solr_query = ?", query)))
        .isEqualTo("2,null");
  }

  @Test
  void deletedAndExpiredValuesLeaveCountsAndFacets() {
    int lot = newLot(3);
    keyspace.run(
        "UPDATE ticks SET words = 'deleted' WHERE lot = " + lot + " AND v = 0",
        "UPDATE ticks USING TTL 2 SET words = 'expired' WHERE lot = " + lot + " AND v = 1",
        "COMMIT SEARCH INDEX ON ticks",
        "DELETE FROM ticks WHERE lot = " + lot + " AND v = 0");
    String facet =
        "{\"q\":\"lot:"
            + lot
            + "\",\"facet\":{\"field\":\"words\",\"pivot\":\"words\",\"pivot.mincount\":0}}";

    assertThat(
            text(
                keyspace.execute(
                    "SELECT count(*) FROM ticks WHERE solr_query = ?",
                    "{\"q\":\"lot:" + lot + "\",\"commit\":true}")))
        .isEqualTo("2");
    Await.until(
        () ->
            assertThat(text(keyspace.execute("SELECT * FROM ticks WHERE solr_query = ?", facet)))
                .contains("\"tick\":1")
                .doesNotContain("deleted", "expired"));
  }

  /** Rows that no other test touches. */
  private static int newLot(int rows) {
    int lot = LOTS.incrementAndGet();
    keyspace.fill("ticks", "lot, v, words", rows, v -> new Object[] {lot, v, "tick"});
    return lot;
  }

  private static SimpleStatement statement(String cql) {
    return SimpleStatement.newInstance(cql);
  }

  private static AsyncResultSet page(SimpleStatement statement, ByteBuffer state) {
    return keyspace
        .session()
        .executeAsync(statement.setPagingState(state))
        .toCompletableFuture()
        .join();
  }

  private static List<String> numbers(int from, int to) {
    return IntStream.range(from, to).mapToObj(Integer::toString).toList();
  }
}
