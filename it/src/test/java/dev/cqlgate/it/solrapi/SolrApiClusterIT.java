package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Solr's API on two nodes of Cassandra and two of Solr, of which one may be down. */
@Tag("stress")
class SolrApiClusterIT {
  private static final int ROWS = 200;

  private final Backends backends = Backends.cluster();
  private final GatewayGroup group = backends.newGroup();
  private TestGateway gateway;
  private TestKeyspace keyspace;

  @AfterEach
  void restore() {
    try (group) {
      backends.cassandraNode(1).start();
      backends.solrNode(1).start();
      Await.until(() -> keyspace.run("DROP TABLE IF EXISTS teas"));
      keyspace.close();
    }
  }

  @Test
  void groupsAndSuggestionsOutlastTheLossOfOneCopyOfEachShard() {
    createTeas(Map.of("index.shards", "2", "index.replicas", "2"));
    assertSixtyCallersAgree(ROWS / 4);

    backends.solrNode(1).stop();
    Await.until(() -> assertSixtyCallersAgree(ROWS / 4));
    assertThat(update("commit=true", "{delete: {query: 'price:[100 TO 199]'}}").statusCode())
        .isEqualTo(200);

    backends.solrNode(1).start();
    Await.until(() -> assertSixtyCallersAgree(ROWS / 4 - 25));
    assertThat(count()).isEqualTo(ROWS - 100);
  }

  @Test
  void aDeleteByQueryWithAShardDownRunsOnlyIfItMayBePartial() {
    createTeas(Map.of("index.shards", "2", "sync.commit_timeout", "5s"));
    String delete = "{delete: {query: 'kind:k0'}}";
    backends.solrNode(1).stop();

    HttpResponse<String> refused = update("", delete);
    assertThat(refused.statusCode()).as(refused.body()).isEqualTo(503);
    assertThat(count()).isEqualTo(ROWS);

    Await.until(
        () ->
            assertThat(update("allowPartialDeletes=true", delete).body())
                .contains("\"status\":0", "matching rows may remain"));
    assertThat(count()).isStrictlyBetween(ROWS - ROWS / 4L, (long) ROWS);

    backends.solrNode(1).start();
    Await.until(() -> assertThat(update("", delete).statusCode()).isEqualTo(200));
    assertThat(count()).isEqualTo(ROWS - ROWS / 4);
  }

  @Test
  void anUpdateNeedsOnlyTheReplicasThatItsLevelAsksFor() {
    createTeas(Map.of());
    String add = "[{id: 'late', name: 'Evening blend'}]";
    backends.cassandraNode(1).stop();

    HttpResponse<String> refused = update("", "{delete: 'absent'}");
    assertThat(refused.statusCode()).as(refused.body()).isBetween(503, 504);
    assertThat(refused.body()).contains("0 were applied");
    Await.until(() -> assertThat(update("cl=ONE", add).statusCode()).isEqualTo(200));

    backends.cassandraNode(1).start();
    Await.until(
        () ->
            assertThat(Http.json(url("/select?wt=json&q=name:evening")).findValuesAsText("id"))
                .containsExactly("late"));
  }

  private void createTeas(Map<String, String> settings) {
    gateway = group.start(settings);
    keyspace = new TestKeyspace(backends, gateway);
    Teas.createIn(keyspace);
    String documents =
        IntStream.range(0, ROWS)
            .mapToObj(
                i ->
                    "{id: 't%d', name: 'Oolong %d', kind: 'k%d', price: %d}"
                        .formatted(i, i, i % 4, i))
            .collect(Collectors.joining(",", "[", "]"));
    assertThat(update("cl=ALL", "{delete: ['a', 'b', 'c']}").statusCode()).isEqualTo(200);
    assertThat(update("cl=ALL&commit=true", documents).statusCode()).isEqualTo(200);
  }

  private void assertSixtyCallersAgree(int rowsOfEachKind) {
    ExecutorService callers = Executors.newFixedThreadPool(60);
    try {
      IntStream.range(0, 60)
          .mapToObj(i -> CompletableFuture.runAsync(() -> assertAnswers(rowsOfEachKind), callers))
          .toList()
          .forEach(CompletableFuture::join);
    } finally {
      callers.shutdown();
    }
  }

  private void assertAnswers(int rowsOfEachKind) {
    JsonNode groups =
        Http.json(url("/select?wt=json&q=*:*&sort=price+asc&group=true&group.field=kind"));
    assertThat(groups.at("/grouped").findValuesAsText("id"))
        .as(groups.toString())
        .containsExactly("t0", "t1", "t2", "t3");
    assertThat(groups.findValuesAsText("numFound")).containsOnly("" + rowsOfEachKind);
    assertThat(Http.json(url("/suggest?wt=json&suggest.q=oolong+42")).findValuesAsText("term"))
        .containsExactly("Oolong 42");
  }

  private long count() {
    return keyspace.execute("SELECT count(*) FROM teas").one().getLong(0);
  }

  private HttpResponse<String> update(String parameters, String body) {
    return Http.send(
        HttpRequest.newBuilder(url("/update?" + parameters))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private URI url(String path) {
    return gateway.url("/solr/" + keyspace.name() + ".teas" + path);
  }
}
