package dev.cqlgate.it.search;

import static dev.cqlgate.it.fixture.TestKeyspace.lines;
import static dev.cqlgate.it.fixture.TestKeyspace.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.servererrors.InvalidQueryException;
import com.datastax.oss.driver.api.core.servererrors.OverloadedException;
import com.datastax.oss.driver.api.core.servererrors.ServerError;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Sessions;
import dev.cqlgate.it.fixture.TcpProxy;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/** A gateway with tight limits, whose Solr can be taken away. */
class SearchLimitsIT {
  private static final int ROWS = 30;
  private static final String HUGE = "word ".repeat(8000) + "Middle " + "word ".repeat(8000);
  private static final String ALL =
      "SELECT %s FROM notes WHERE solr_query = '{\"sort\":\"id asc\",\"paging\":\"driver\"}'";

  private static TcpProxy solr;
  private static GatewayGroup group;
  private static TestGateway gateway;
  private static TestKeyspace keyspace;

  @BeforeAll
  static void createNotes() {
    Backends backends = Backends.plain();
    solr = TcpProxy.to(backends.solrUrls().get(0));
    group = backends.newGroup();
    gateway =
        group.start(
            Map.of(
                "solr.urls",
                solr.solrUrl(),
                "index.shards",
                "2",
                "search.timeout",
                "4s",
                "search.slow_threshold",
                "0",
                "search.in_flight",
                "1",
                "search.page_rows",
                "20",
                "search.page_bytes",
                "8KiB"));
    keyspace = new TestKeyspace(backends, gateway);
    keyspace.run(
        "CREATE TABLE notes (id int PRIMARY KEY, body text)", "CREATE SEARCH INDEX ON notes");
    keyspace.fill(
        "notes", "id, body", ROWS, id -> new Object[] {id, id == 12 ? HUGE : "word ".repeat(300)});
  }

  @AfterAll
  static void drop() {
    keyspace.close();
    group.close();
    solr.close();
  }

  @Test
  void aPageEndsAtItsRowsOrItsBytesAndTheNextGoesOn() {
    ResultSet narrow = keyspace.execute(ALL.formatted("id"));
    ResultSet wide = keyspace.execute(ALL.formatted("id, body"));

    assertThat(narrow.getAvailableWithoutFetching()).isBetween(1, 20);
    assertThat(wide.getAvailableWithoutFetching()).isBetween(1, 5);
    assertThat(lines(narrow)).hasSize(ROWS);
    assertThat(wide.all())
        .extracting(row -> row.getInt(0))
        .isEqualTo(IntStream.range(0, ROWS).boxed().toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "body LIKE '%d Mid%'",
        "textRegex(body, '.*(Mid|Rid)dle w.*')",
        "textContains(body, 'middle')"
      })
  void findsTheMiddleOfATextTooLongForOneTerm(String predicate) {
    assertThat(text(keyspace.execute("SELECT id FROM notes WHERE " + predicate))).isEqualTo("12");
  }

  @Test
  void withoutOneShardOnlyTolerantSearchesAndTheOtherShardsPartitionsAreAnswered() {
    keyspace.run("CREATE TABLE halves (id int PRIMARY KEY)", "CREATE SEARCH INDEX ON halves");
    keyspace.fill("halves", "id", 10, id -> new Object[] {id});
    String loss = "admin/collections?action=DELETEREPLICA&shard=shard1&replica=%s&collection=%s";
    String collection = keyspace.collection("halves");
    String state =
        keyspace
            .askSolr("admin/collections?action=CLUSTERSTATUS&shard=shard1&collection=" + collection)
            .body();
    String replica =
        Pattern.compile("core_node\\d+").matcher(state).results().findFirst().orElseThrow().group();
    assertThat(keyspace.askSolr(loss.formatted(replica, collection)).statusCode()).isEqualTo(200);
    String search = "SELECT id FROM halves WHERE solr_query = ?";

    Await.until(
        () ->
            assertThatThrownBy(() -> keyspace.execute(search, "*:*"))
                .isInstanceOf(ServerError.class)
                .hasMessageContaining("shard1"));
    ResultSet partial = keyspace.execute(search, "{\"shards.tolerant\":true}");
    List<String> left = lines(partial);

    assertThat(partial.getExecutionInfo().getWarnings())
        .anyMatch(warning -> warning.contains("partial"));
    assertThat(left).hasSizeBetween(1, 9);
    assertThat(text(keyspace.execute(search + " AND id = " + left.get(0), "*:*")))
        .isEqualTo(left.get(0));
  }

  @Test
  void runningOutOfTimeAllowedIsAnErrorUnlessTheSearchIsTolerant() {
    String search = "SELECT id FROM notes WHERE solr_query = ?";
    String slow = "{\"q\":\"body:/.*[a-w].{9}/ body:words~2\",\"timeAllowed\":1%s}";

    Await.until(
        () ->
            assertThatThrownBy(() -> keyspace.execute(search, slow.formatted("")))
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContaining("timeAllowed"));
    Await.until(
        () ->
            assertThat(
                    keyspace
                        .execute(search, slow.formatted(",\"shards.tolerant\":true"))
                        .getExecutionInfo()
                        .getWarnings())
                .anyMatch(warning -> warning.contains("partial")));
  }

  @Test
  void aClientThatDoesNotPageIsToldOfTheLimit() {
    try (CqlSession unpaged =
        gateway
            .sessionBuilder()
            .withKeyspace(keyspace.name())
            .withConfigLoader(
                Sessions.config().withInt(DefaultDriverOption.REQUEST_PAGE_SIZE, 0).build())
            .build()) {
      assertThat(lines(unpaged.execute(ALL.formatted("id") + " LIMIT 20"))).hasSize(20);
      assertThatThrownBy(() -> unpaged.execute(ALL.formatted("id")))
          .isInstanceOf(InvalidQueryException.class)
          .hasMessageContaining("search.page_rows");
    }
  }

  @Test
  void whileSolrIsSlowSearchesTimeOutOrAreTurnedAwayAndReadsGoOn() {
    solr.stall();
    try {
      CompletableFuture<AsyncResultSet> waiting =
          keyspace.session().executeAsync(ALL.formatted("id")).toCompletableFuture();
      Await.until(() -> assertThat(gateway.metric("cqlgate_searches_in_flight")).isOne());

      assertThatThrownBy(() -> keyspace.execute(ALL.formatted("id")))
          .isInstanceOf(OverloadedException.class)
          .hasMessageContaining("search.in_flight");
      assertThat(text(keyspace.execute("SELECT id FROM notes WHERE id = 1"))).isEqualTo("1");
      assertThatThrownBy(waiting::join)
          .hasCauseInstanceOf(InvalidQueryException.class)
          .hasMessageContainingAll("timed out", "Solr", "4000 ms");
    } finally {
      solr.restore();
    }
    awaitSolr();
  }

  @Test
  void whileSolrIsDownASearchSaysSo() {
    solr.cut();
    try {
      assertThatThrownBy(() -> keyspace.execute(ALL.formatted("count(*)")))
          .isInstanceOf(ServerError.class)
          .hasMessageContainingAll("Solr", "unreachable");
      assertThat(gateway.metric("cqlgate_search_failures_total", "unavailable")).isPositive();
    } finally {
      solr.restore();
    }
    awaitSolr();
  }

  @Test
  void aSlowSearchIsTimedAndLoggedByItsName() {
    ch.qos.logback.classic.Logger log =
        (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("dev.cqlgate.SlowSearch");
    ListAppender<ILoggingEvent> lines = new ListAppender<>();
    lines.start();
    log.addAppender(lines);
    try {
      Await.until(
          () -> {
            keyspace.execute(
                "SELECT id FROM notes WHERE solr_query = ?",
                "{\"q\":\"body:word\",\"query.name\":\"by\\nword\"}");
            assertThat(lines.list)
                .extracting(ILoggingEvent::getFormattedMessage)
                .anyMatch(
                    line ->
                        line.matches(
                            "Slow search 'by word' .*Solr \\d+ ms.*30 hits, q=body:word .*"));
          });
    } finally {
      log.detachAppender(lines);
    }
    assertThat(gateway.metric("cqlgate_search_solr_seconds_sum")).isPositive();
    assertThat(gateway.metric("cqlgate_search_fetch_seconds_sum")).isPositive();
  }

  private static void awaitSolr() {
    Await.until(
        () -> assertThat(text(keyspace.execute(ALL.formatted("count(*)")))).isEqualTo("30"));
  }
}
