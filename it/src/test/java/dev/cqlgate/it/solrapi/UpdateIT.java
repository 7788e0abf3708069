package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.cql.Row;
import com.fasterxml.jackson.databind.JsonNode;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.solr.client.solrj.SolrClient;
import org.apache.solr.client.solrj.SolrServerException;
import org.apache.solr.client.solrj.impl.HttpJdkSolrClient;
import org.apache.solr.common.SolrInputDocument;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What /update does to a table. The formats and their faults have unit tests. */
class UpdateIT {
  private static TestKeyspace keyspace;

  @BeforeAll
  static void createTables() {
    keyspace = TestKeyspace.onSharedGateway();
    keyspace.run(
        "CREATE TABLE items (shop int, id int, kind text, note text, PRIMARY KEY (shop, id))",
        "CREATE INDEX ON items (note)",
        "CREATE SEARCH INDEX ON items WITH COLUMNS shop, id, kind AND CONFIG {autoCommitTime: 600000}");
  }

  @AfterAll
  static void drop() {
    keyspace.close();
  }

  @Test
  void aDocumentThatWasReadCanBePostedBack() throws IOException, SolrServerException {
    keyspace.run(
        "CREATE TYPE place (city text, zips frozen<set<int>>, ids frozen<set<uuid>>, clocks frozen<set<timeuuid>>, sums frozen<map<decimal, double>>)",
        """
        CREATE TABLE kinds (day date, id frozen<tuple<int, text>>, a ascii, b blob, c boolean, d decimal,
          e double, f float, g inet, h smallint, i time, j timestamp, k timeuuid, l varint, m list<bigint>,
          n set<text>, o_ map<text, int>, p place, q list<frozen<place>>, r vector<float, 2>,
          s list<frozen<list<int>>>, PRIMARY KEY (day, id))
        """,
        "CREATE SEARCH INDEX ON kinds",
        """
        INSERT INTO kinds (day, id, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o_, p, q, r, s) VALUES (
          '1969-07-20', (1, 'x'), '', 0xcafe, false, 1.500, -0.0, 0.1, '::1', -3, '08:30:00.000000001',
          '2020-01-01 10:00:00.123+0000', now(), 123456789012345678901234567890, [9007199254740993, 1, 1],
          {'b', 'é', 'a'}, {'o_a': 1, 'o_b': 2}, {city: 'x', zips: {3, -1}},
          [{ids: {ffffffff-0000-4000-8000-000000000000, 00000000-0000-4000-8000-000000000000,
                  ffffffff-0000-1000-8000-000000000000, 00000000-0001-1000-8000-000000000000},
            clocks: {00000000-0000-1000-8000-000000000001, 00000000-0000-1000-8000-0000000000ff},
            sums: {10: 1, 9.5: 2, -1: 3}}], [1.5, 2], [[1, 2], [3]])
        """,
        "COMMIT SEARCH INDEX ON kinds");
    List<ByteBuffer> original = cellsOfKinds();
    JsonNode documents = Http.json(url("kinds", "/select?q=*:*&wt=json")).at("/response/docs");
    String id = documents.at("/0/_uniqueKey").toString();

    update("kinds", "", "{\"delete\":" + id + "}");
    assertThat(rows("SELECT day FROM kinds")).isEmpty();
    update("kinds", "?commit=true", documents.toString());
    assertThat(cellsOfKinds()).isEqualTo(original);

    try (SolrClient solr =
        new HttpJdkSolrClient.Builder(url("kinds", "").toString()).useHttp1_1(true).build()) {
      SolrInputDocument copy = new SolrInputDocument();
      solr.query(new ModifiableSolrParams().set("q", "*:*"))
          .getResults()
          .get(0)
          .forEach(copy::setField);
      solr.deleteByQuery("c:false");
      assertThat(rows("SELECT day FROM kinds")).isEmpty();
      solr.add(copy);
      assertThat(solr.commit().getStatus()).isZero();
    }
    assertThat(cellsOfKinds()).isEqualTo(original);
  }

  @Test
  void writesToOneRowTakeEffectInTheirOrderAmongThoseOfCql() {
    for (int round = 0; round < 10; round++) {
      keyspace.run("INSERT INTO items (shop, id, kind, note) VALUES (1, 1, 'z', 'z')");
      update("items", "", documents(20, i -> "{shop: 1, id: 1, kind: 'k%02d'}".formatted(20 - i)));
      assertThat(rows("SELECT kind, note FROM items WHERE shop = 1")).isEqualTo("k01,null");
      update("items", "", "{delete: {id: [1, 1]}}");
      keyspace.run("UPDATE items SET kind = 'a' WHERE shop = 1 AND id = 1");
      assertThat(rows("SELECT kind FROM items WHERE shop = 1")).isEqualTo("a");
    }
  }

  @Test
  void sixtyCallersWriteAtOnceAndOneQueryDeletesAllTheirRows() {
    TestGateway gateway = Backends.plain().gateway();
    double before = gateway.metric("cqlgate_requests_seconds_count", "indexed_write");
    ExecutorService callers = Executors.newFixedThreadPool(60);
    IntStream.range(100, 160)
        .mapToObj(
            shop ->
                CompletableFuture.runAsync(
                    () ->
                        update(
                            "items",
                            "",
                            documents(
                                20, i -> "{shop: %s, id: %s, kind: 'many'}".formatted(shop, i))),
                    callers))
        .toList()
        .forEach(CompletableFuture::join);
    callers.shutdown();
    assertThat(gateway.metric("cqlgate_requests_seconds_count", "indexed_write"))
        .isGreaterThanOrEqualTo(before + 1_200);
    String count = "SELECT count(*) FROM items WHERE shop >= 100 ALLOW FILTERING";
    assertThat(rows(count)).isEqualTo("1200");

    update("items", "", "<delete><query>kind:many -id:0</query></delete>");
    assertThat(rows(count)).isEqualTo("60");
  }

  @Test
  void aDeleteByQuerySparesARowThatTheIndexHasWrong() {
    update(
        "items", "?commit=true", documents(3, i -> "{shop: 2, id: %s, kind: 'old'}".formatted(i)));
    // Past the gateway, so that the index does not learn of it.
    Backends.plain()
        .session()
        .execute(
            "UPDATE %s.items SET kind = 'new' WHERE shop = 2 AND id = 1"
                .formatted(keyspace.name()));
    update("items", "", "<delete><query>kind:old</query></delete>");
    assertThat(rows("SELECT id, kind FROM items WHERE shop = 2")).isEqualTo("1,new");
  }

  @Test
  void commitWithinDoesNotWaitForTheIndexsOwnTime() {
    update("items", "?commitWithin=200", "[{shop: 3, id: 1, kind: 'soon'}]");
    Await.until(
        () ->
            assertThat(rows("SELECT id FROM items WHERE solr_query = 'kind:soon'")).isEqualTo("1"));
  }

  @Test
  void aFailureMidwaySaysWhatWasWritten() {
    // Only Cassandra knows that its own index takes no value of this length.
    List<String> notes = List.of("first", "x".repeat(70_000), "third");
    HttpResponse<String> reply =
        post(
            "items", "", documents(3, i -> "{shop: 4, id: 1, note: '%s'}".formatted(notes.get(i))));
    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body())
        .contains("3 adds and deletes, 1 were applied", "Refused: 2. Not sent: 3 and later");
    assertThat(rows("SELECT note FROM items WHERE shop = 4")).isEqualTo("first");
  }

  @Test
  void aReplyInCsvIsRefusedBeforeAnythingIsWritten() {
    HttpResponse<String> reply = post("items", "?wt=csv", "[{shop: 5, id: 1}]");

    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body()).contains("xml, json or javabin");
    assertThat(rows("SELECT id FROM items WHERE shop = 5")).isEmpty();
  }

  @Test
  void aDeleteRefusesARangeThatMovesAsRowsGo() {
    update("items", "", documents(3, i -> "{shop: 6, id: %s, kind: 'rank'}".formatted(i)));
    String delete = "<delete><query>+shop:6 +{!frange u=2 v=\"%s\"}</query></delete>";

    for (String function : List.of("ord(kind)", "scale(id,0,4)", "query({!v=kind:rank})")) {
      HttpResponse<String> reply = post("items", "", delete.formatted(function));
      assertThat(reply.statusCode()).as(function).isEqualTo(400);
      assertThat(reply.body()).contains("changes as rows go", "Nothing was written");
    }
    update("items", "", delete.formatted("sum(id,1)"));
    assertThat(rows("SELECT id FROM items WHERE shop = 6")).isEqualTo("2");
  }

  @Test
  void aLargeUpdateMustNotBeAForm() {
    String document = "[{shop:7,id:1}]";

    assertThat(post("items", "", "stream.body=" + document + "+".repeat(300_000)).statusCode())
        .isEqualTo(413);
    assertThat(rows("SELECT id FROM items WHERE shop = 7")).isEmpty();
    update("items", "", "stream.body=" + document + "+".repeat(200_000));
    update("items", "", document + " ".repeat(300_000));
    assertThat(rows("SELECT id FROM items WHERE shop = 7")).isEqualTo("1");
  }

  private static List<ByteBuffer> cellsOfKinds() {
    Row row = keyspace.execute("SELECT * FROM kinds").one();
    return IntStream.range(0, row.size()).mapToObj(row::getBytesUnsafe).toList();
  }

  private static String rows(String select) {
    return TestKeyspace.text(keyspace.execute(select));
  }

  private static String documents(int count, IntFunction<String> document) {
    return IntStream.range(0, count).mapToObj(document).collect(Collectors.joining(",", "[", "]"));
  }

  private static URI url(String table, String path) {
    return Backends.plain().gateway().url("/solr/" + keyspace.name() + "." + table + path);
  }

  private static HttpResponse<String> post(String table, String parameters, String body) {
    return Http.send(
        HttpRequest.newBuilder(url(table, "/update" + parameters))
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private static void update(String table, String parameters, String body) {
    HttpResponse<String> reply = post(table, parameters, body);
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    assertThat(reply.body()).doesNotContain("warnings");
  }
}
