package dev.cqlgate.it.stack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a real browser lets a page of another origin do with Solr's API. */
@Tag("clients")
class WebPagesIT {
  private static final String PAGE =
      """
      <script src="CORE/select?q=*:*&wt=json&json.wrf=document.write"></script>
      <img src="CORE/select?q=*:*"><iframe src="CORE/select?q=*:*"></iframe>
      <img src="CORE/update?commit=true&stream.body=<delete><id>a</id></delete>">
      <pre id="out"></pre>
      <script>
        const json = {method: 'POST', credentials: 'include', headers: {'Content-Type': 'application/json'}};
        fetch('CORE/update?commit=true', {method: 'POST', mode: 'no-cors', body: '{"delete": "a"}'})
          .catch(() => {})
          .then(() => fetch('CORE/update?commit=true', {...json, body: '{"delete": "a"}'}))
          .catch(() => {})
          .then(() => fetch('CORE/select?wt=json', {...json, body: '{"query": "*:*"}'}))
          .then(reply => reply.json())
          .then(reply => out.textContent = 'read:' + reply.response.docs[0].body)
          .catch(() => out.textContent = 'read:' + 'nothing');
      </script>
      """;

  @Test
  void onlyAListedOriginReadsAndNoneWrites() throws IOException {
    InetSocketAddress anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    HttpServer listed = HttpServer.create(anyPort, 0);
    HttpServer other = HttpServer.create(anyPort, 0);
    try (GatewayGroup group = Backends.plain().newGroup()) {
      TestGateway gateway = group.start(Map.of("http.read_origins", origin(listed).toString()));
      try (TestKeyspace keyspace = new TestKeyspace(Backends.plain(), gateway)) {
        keyspace.run(
            "CREATE TABLE notes (id text PRIMARY KEY, body text)",
            "CREATE SEARCH INDEX ON notes",
            "INSERT INTO notes (id, body) VALUES ('a', 'secret')",
            "COMMIT SEARCH INDEX ON notes");
        URI core = gateway.url("/solr/" + keyspace.name() + ".notes");
        serve(listed, core);
        serve(other, core);

        assertThat(Chromium.render(origin(other))).contains("read:nothing");
        assertThat(gateway.metric("cqlgate_requests_seconds_count", "search")).isZero();
        assertThat(Chromium.render(origin(listed))).contains("read:secret");
        assertThat(Chromium.render(origin(other).resolve("/link"))).contains("secret");
        assertThat(keyspace.execute("SELECT id FROM notes").all()).hasSize(1);
      }
    } finally {
      listed.stop(0);
      other.stop(0);
    }
  }

  private static URI origin(HttpServer server) {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  private static void serve(HttpServer server, URI core) {
    server.createContext(
        "/",
        exchange -> {
          boolean isLink = exchange.getRequestURI().getPath().equals("/link");
          String page = isLink ? "<script>location = 'CORE/select?q=*:*'</script>" : PAGE;
          try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(page.replace("CORE", core.toString()).getBytes(UTF_8));
          }
        });
    server.start();
  }
}
