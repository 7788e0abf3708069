package dev.cqlgate.it.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.servererrors.InvalidQueryException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.Sessions;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The costliest legal searches, against a gateway process with the shipped memory options. It would
 * end if its heap overflowed. Ordinary reads, writes and health checks run throughout.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("stress")
class CostlySearchesIT {
  private static final int ROWS = 30_000;
  private static final int CALLERS = 60;
  private static final int SHORT_PAGES = 100;
  private static final int HUGE_PAGES = 150;
  private static final String SEARCH = "SELECT * FROM items WHERE solr_query = '%s'";

  private final Backends backends = Backends.plain();
  private final GatewayGroup group = backends.newGroup();
  private final TestGateway gateway = group.startProcess(Map.of());
  private final TestKeyspace keyspace = new TestKeyspace(backends, gateway);
  private final CqlSession unpaged =
      gateway
          .sessionBuilder()
          .withKeyspace(keyspace.name())
          .withConfigLoader(
              Sessions.config()
                  .withInt(DefaultDriverOption.REQUEST_PAGE_SIZE, 0)
                  .withInt(DefaultDriverOption.CONNECTION_POOL_LOCAL_SIZE, 4)
                  .build())
          .build();
  private final AtomicBoolean running = new AtomicBoolean();
  private CompletableFuture<Integer> ordinary;

  @BeforeAll
  void fill() {
    keyspace.run(
        "CREATE TABLE items (id int PRIMARY KEY, code ascii, shop int, note text)",
        "CREATE SEARCH INDEX ON items WITH COLUMNS id, code, shop",
        "CREATE TABLE books (id int PRIMARY KEY, body blob)",
        "CREATE SEARCH INDEX ON books WITH COLUMNS id",
        "CREATE TABLE plain (id int PRIMARY KEY, n int)");
    keyspace.fill(
        "items",
        "id, code, shop, note",
        ROWS,
        id -> new Object[] {id, "%032d".formatted(id), id % 10, "n".repeat(400)});
    keyspace.fill(
        "books",
        "id, body",
        SHORT_PAGES + HUGE_PAGES,
        id -> new Object[] {id, ByteBuffer.allocate(id < SHORT_PAGES ? 10 : 1 << 20)});
  }

  @BeforeEach
  void startOrdinaryTraffic() {
    running.set(true);
    CqlSession session = gateway.session();
    String table = keyspace.name() + ".plain";
    ordinary =
        CompletableFuture.supplyAsync(
            () -> {
              int rounds = 0;
              do {
                session.execute("INSERT INTO " + table + " (id, n) VALUES (1, ?)", ++rounds);
                assertThat(
                        session.execute("SELECT n FROM " + table + " WHERE id = 1").one().getInt(0))
                    .isEqualTo(rounds);
                assertThat(Http.get(gateway.url("/health/ready")).statusCode()).isEqualTo(200);
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
              } while (running.get());
              return rounds;
            });
  }

  @AfterEach
  void ordinaryTrafficNeverFailedAndAllMemoryIsBack() {
    running.set(false);
    assertThat(ordinary.join()).isPositive();
    Await.until(() -> assertThat(gateway.metric("cqlgate_search_memory_bytes")).isZero());
  }

  @AfterAll
  void stop() {
    String log = gateway.output();
    unpaged.close();
    keyspace.close();
    group.close();
    assertThat(log).doesNotContain("ERROR", "OutOfMemory");
  }

  @Test
  void largeFacetsAreAnsweredWhileTheyFit() throws IOException {
    JsonNode facets =
        new ObjectMapper().readTree(keyspace.execute(fieldFacets(12)).one().getString(0));

    assertThat(facets).hasSize(12).allSatisfy(facet -> assertThat(facet).hasSize(ROWS));
  }

  @ParameterizedTest
  @ValueSource(ints = {25, 2000})
  void largerFacetsAreRefusedForGood(int count) {
    assertThatThrownBy(() -> keyspace.execute(fieldFacets(count)))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining("that one search may hold");
  }

  @Test
  void aPivotThatSolrCouldNotBeStoppedInIsRefusedUnlessTheSearchNarrowsIt() {
    String pivot =
        SEARCH.formatted(
            "{\"fq\":\"{!tag=few}id:[0 TO %s]\",\"facet\":{\"pivot\":\"%s\",\"limit\":-1,\"pivot.mincount\":%s}}");

    assertThatThrownBy(() -> keyspace.execute(pivot.formatted(2, "code,id", 0)))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining("buckets");
    assertThatThrownBy(() -> keyspace.execute(pivot.formatted(ROWS, "code,id", 1)))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining("cannot be stopped");
    assertThatThrownBy(() -> keyspace.execute(pivot.formatted(-1, "{!ex=few}code,id", 1)))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining("cannot be stopped");
    assertThat(keyspace.execute(pivot.formatted(2, "code,id", 1)).one().getString(0))
        .contains("%032d".formatted(2));
  }

  @Test
  void theEmptyBucketsOfALargeFacetAreAllChecked() throws IOException {
    Row row =
        keyspace
            .execute(
                SEARCH.formatted("{\"q\":\"id:1\",\"facet\":{\"field\":\"code\",\"limit\":-1}}"))
            .one();

    assertThat(new ObjectMapper().readTree(row.getString(0)).get("code")).hasSize(ROWS);
  }

  @Test
  void hugeRowsAfterShortOnesComeInPages() {
    List<Integer> ids = new ArrayList<>();
    keyspace
        .execute(
            "SELECT * FROM books WHERE solr_query = '{\"sort\":\"id asc\",\"paging\":\"driver\"}'")
        .forEach(row -> ids.add(row.getInt("id")));

    assertThat(ids).isEqualTo(IntStream.range(0, SHORT_PAGES + HUGE_PAGES).boxed().toList());
  }

  @Test
  void allAtOnceTheyAreAnsweredOrRefusedClearly() {
    String manyValues =
        IntStream.range(0, 100_000).mapToObj(Integer::toString).collect(Collectors.joining(","));
    List<String> searches =
        List.of(
            SEARCH.formatted("*:*") + " LIMIT " + ROWS,
            fieldFacets(12),
            fieldFacets(20),
            SEARCH.formatted("{\"distrib.singlePass\":true}").replace("*", "id, code")
                + " LIMIT "
                + ROWS,
            SEARCH.formatted("{!terms f=id}" + manyValues) + " LIMIT " + ROWS,
            SEARCH.formatted("{\"commit\":true}"),
            "SELECT * FROM books WHERE solr_query = 'id:[%s TO *]' LIMIT 15".formatted(SHORT_PAGES),
            "SELECT " + "body, ".repeat(500) + "id FROM books WHERE solr_query = 'id:0'");

    assertThat(atOnce(3 * CALLERS, caller -> searches.get(caller % searches.size())))
        .contains("answered");
    assertThat(unpaged.execute(searches.get(0)).all()).hasSize(ROWS);
  }

  @Test
  void sixtyUnpagedResultsTakeTurns() {
    assertThat(atOnce(CALLERS, caller -> SEARCH.formatted("*:*") + " LIMIT " + ROWS))
        .contains("answered");
  }

  @Test
  void searchesThatCommitShareCommitsAndTakeNoThreads() {
    double before = gateway.metric("cqlgate_jvm_threads_peak_threads");

    assertThat(atOnce(10 * CALLERS, caller -> SEARCH.formatted("{\"commit\":true,\"q\":\"id:1\"}")))
        .contains("answered");
    assertThat(gateway.metric("cqlgate_jvm_threads_peak_threads"))
        .isPositive()
        .isLessThan(before + CALLERS * 2);
  }

  private static String fieldFacets(int count) {
    String fields =
        IntStream.range(0, count)
            .mapToObj("\"{!key=k%s}code\""::formatted)
            .collect(Collectors.joining(","));
    return SEARCH.formatted("{\"facet\":{\"field\":[" + fields + "],\"limit\":-1,\"mincount\":1}}");
  }

  /** The outcomes, each of which is a result or an error that names its cause. */
  private Set<String> atOnce(int callers, IntFunction<String> search) {
    List<CompletableFuture<String>> outcomes =
        IntStream.range(0, callers)
            .mapToObj(
                caller ->
                    unpaged
                        .executeAsync(search.apply(caller))
                        .handle(
                            (rows, failure) -> failure == null ? "answered" : failure.toString())
                        .toCompletableFuture())
            .toList();
    Set<String> distinct =
        outcomes.stream().map(CompletableFuture::join).collect(Collectors.toSet());
    assertThat(distinct)
        .allMatch(
            outcome ->
                outcome.matches(
                    "(?s)answered|.*OverloadedException.*Other searches hold the memory.*|.*InvalidQueryException.*(one search may hold|search.timeout|\"commit\" failed).*"));
    return distinct;
  }
}
