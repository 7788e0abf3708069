package dev.cqlgate.it.solrapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.TcpProxy;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.solr.client.solrj.SolrQuery;
import org.apache.solr.client.solrj.impl.Http2SolrClient;
import org.apache.solr.client.solrj.request.QueryRequest;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The forms of a request, and the bounds on many and slow clients, under the shipped heap. */
class SolrRoutesIT {
  private static final String FORM = "application/x-www-form-urlencoded";
  private static final int ROWS = 200;

  private static TcpProxy solr;
  private static GatewayGroup group;
  private static TestGateway gateway;
  private static TestKeyspace keyspace;
  private static String core;

  @BeforeAll
  static void createNotes() {
    Backends backends = Backends.plain();
    solr = TcpProxy.to(backends.solrUrls().get(0));
    group = backends.newGroup();
    gateway = group.startProcess(Map.of("solr.urls", solr.solrUrl(), "http.max_body", "1MiB"));
    keyspace = new TestKeyspace(backends, gateway);
    keyspace.run(
        "CREATE TABLE \"Notes\" (id int PRIMARY KEY, name text, body text)",
        "CREATE SEARCH INDEX ON \"Notes\" WITH COLUMNS name");
    keyspace.fill(
        "\"Notes\"",
        "id, name, body",
        ROWS,
        id -> new Object[] {id, "käse" + id, "x".repeat(30_000)});
    keyspace.run("COMMIT SEARCH INDEX ON \"Notes\"");
    core = "/solr/" + keyspace.name() + ".Notes";
  }

  @AfterAll
  static void drop() {
    keyspace.close();
    group.close();
    solr.close();
  }

  @Test
  void aUrlMayBeLongAndHoldWhatBrowsersLeaveUnescaped() throws IOException {
    String query =
        "q={!lucene}name:\"käse7\"^2+||+name:\\[x&fq=id:[1+TO+9]&_=" + "1".repeat(20_000);
    try (Socket socket =
        request(core.replace("Notes", "\"Notes\"") + "/select/?wt=csv&fl=id&" + query)) {
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .endsWith("\r\n\r\nid\n7\n");
    }
  }

  @Test
  void aBodyMayBeAFormInAnyCharsetAMultipartFormOrMislabelledJson() {
    String part =
        "--b\r\nContent-Disposition: form-data; name=\"q\"\r\nContent-Type: text/plain; charset=UTF-8\r\n\r\nname:käse7\r\n--b--\r\n";

    assertThat(
            List.of(
                post(FORM + "; charset=ISO-8859-1", "q=name:k%E4se7"),
                post("multipart/form-data; boundary=b", part),
                post(FORM, "{\"query\": \"name:käse7\"}")))
        .extracting(HttpResponse::body)
        .containsOnly("id\n7\n");
  }

  @Test
  void whatThePortRefusesHasSolrsShape() {
    Map<HttpResponse<String>, Integer> statuses =
        Map.of(
            post(FORM, "q=%zz"), 400,
            post(FORM, "q=k%E4se"), 400,
            post("multipart/form-data; boundary=b", "--b\r\nnonsense"), 400,
            Http.get(gateway.url(core + "/nothing")), 404,
            Http.get(gateway.url("/solr/")), 404,
            Http.send(HttpRequest.newBuilder(gateway.url(core + "/select")).DELETE()), 405,
            post(FORM, "q=" + "x".repeat(2 << 20)), 413,
            post(FORM, "a&".repeat(30_000)), 413,
            post(FORM + "; charset=none", "q=x"), 415);

    statuses.forEach(
        (reply, status) -> {
          assertThat(reply.statusCode()).as(reply.body()).isEqualTo(status);
          assertThat(reply.body()).contains("<int name=\"code\">" + status, "<str name=\"msg\">");
        });
  }

  @Test
  void sixtyCallersShareOneHttp2ConnectionAndAreCounted() throws IOException {
    double before = gateway.metric("cqlgate_requests_seconds_count", "search");
    try (Http2SolrClient client =
        new Http2SolrClient.Builder(gateway.url(core).toString()).build()) {
      SolrQuery query = new SolrQuery("*:*").setFields("id", "body").setRows(10);
      List<CompletableFuture<NamedList<Object>>> replies =
          Stream.generate(() -> client.requestAsync(new QueryRequest(query))).limit(60).toList();

      assertThat(replies)
          .allSatisfy(
              reply -> assertThat((SolrDocumentList) reply.join().get("response")).hasSize(10));
    }
    assertThat(gateway.metric("cqlgate_requests_seconds_count", "search")).isEqualTo(before + 60);
    awaitNoMemoryHeld();
  }

  @Test
  @Tag("stress")
  void clientsThatReadNothingNeitherStopSearchesNorKeepMemory() throws IOException {
    List<Socket> sockets = new ArrayList<>();
    try {
      while (sockets.size() < 60) {
        sockets.add(request(core + "/select?q=*:*&fl=body&rows=" + ROWS));
      }
      assertThat(Http.get(gateway.url("/solr/admin/cores")).statusCode()).isEqualTo(200);
      Await.until(() -> assertThat(post(FORM, "q=id:7").body()).isEqualTo("id\n7\n"));
      Await.until(
          () ->
              assertThat(
                      Http.get(gateway.url(core + "/select?q=*:*&fl=body&rows=" + ROWS))
                          .body()
                          .length())
                  .isGreaterThan(ROWS * 30_000));
    } finally {
      for (Socket socket : sockets) {
        socket.close();
      }
    }
    awaitNoMemoryHeld();
  }

  @Test
  @Tag("stress")
  void aPingFailsWhileSolrDoesNotAnswer() {
    solr.stall();
    try {
      HttpResponse<String> ping = Http.get(gateway.url(core + "/admin/ping?wt=json"));
      assertThat(ping.body()).contains("\"code\":503", "Solr");
    } finally {
      solr.cut();
      solr.restore();
    }
    Await.until(
        () ->
            assertThat(Http.get(gateway.url(core + "/admin/ping")).body())
                .contains("<str name=\"status\">OK</str>"));
  }

  private static void awaitNoMemoryHeld() {
    Await.until(() -> assertThat(gateway.metric("cqlgate_search_memory_bytes")).isZero());
  }

  private static Socket request(String target) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(4096);
    socket.setSoTimeout(30_000);
    socket.connect(gateway.httpAddress());
    socket.getOutputStream().write(("GET " + target + " HTTP/1.0\r\n\r\n").getBytes(UTF_8));
    return socket;
  }

  private static HttpResponse<String> post(String type, String body) {
    return Http.send(
        HttpRequest.newBuilder(gateway.url(core + "/select?wt=csv&fl=id"))
            .header("Content-Type", type)
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }
}
