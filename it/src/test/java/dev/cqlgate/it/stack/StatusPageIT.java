package dev.cqlgate.it.stack;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.TcpProxy;
import dev.cqlgate.it.fixture.TestGateway;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The status page in a real browser. */
@Tag("clients")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class StatusPageIT {
  private final Backends backends = Backends.plain();
  private final TcpProxy solr = TcpProxy.to(backends.solrUrls().get(0));
  private final GatewayGroup group = backends.newGroup();
  private final TestGateway gateway =
      group.start(Map.of("solr.urls", solr.solrUrl(), "sync.scan_rate", "1"));
  private final String keyspace = backends.newKeyspace();

  @BeforeAll
  void createOneReadyIndexAndOneThatBuildsSlowly() {
    CqlSession session = gateway.session();
    session.execute("USE " + keyspace);
    session.execute("CREATE TABLE pets (id int PRIMARY KEY, age varint, \"<i>odd</i>\" text)");
    session.execute("CREATE SEARCH INDEX ON pets");
    session.execute("COMMIT SEARCH INDEX ON pets");
    session.execute("INSERT INTO pets (id, age) VALUES (1, 3)");
    session.execute("COMMIT SEARCH INDEX ON pets");
    session.execute("CREATE TABLE toys (id int PRIMARY KEY, name text)");
    for (int id = 0; id < 600; id++) {
      session.execute("INSERT INTO toys (id, name) VALUES (?, 'ball')", id);
    }
    session.execute("CREATE SEARCH INDEX ON toys");
    session.execute("SELECT * FROM pets WHERE solr_query = 'age:3'");
  }

  @AfterAll
  void stop() {
    try (solr;
        group) {
      gateway.session().execute("DROP SEARCH INDEX ON toys");
      gateway.session().execute("DROP SEARCH INDEX ON pets");
    }
  }

  @Test
  void showsServersIndexesAndTraffic() {
    awaitReport("\"status\":\"ready\"", "\"progress\":0", "\"search\":\\{\"rate\":[0-9.]*[1-9]");
    // A chart needs two samples to draw a line.
    awaitReport("\"lines\":.*\"lines\":");

    String page = Chromium.render(gateway.url("/"));

    assertThat(page).as("script errors and refused assets").doesNotContain("CONSOLE");
    assertThat(page)
        .contains(solr.solrUrl(), Backends.hostAndPort(backends.cassandraAddresses().get(0)))
        .containsSubsequence(Backends.hostAndPort(gateway.cqlAddress()), "this gateway")
        .containsPattern("class=\"line search\" d=\"M[0-9. ]+h0L");
    assertThat(card(page, "pets"))
        .contains(">ready<", "\"documents\">1<", "\"lag\">0 ms<", ">v2<", "\"build\" hidden")
        .containsSubsequence(">age<", ">varint<")
        .contains("&lt;i&gt;odd&lt;/i&gt;")
        .doesNotContain("<i>");
    assertThat(card(page, "toys")).contains(">building<", "\"build\"><progress value=\"0");
  }

  @Test
  void saysWhatASolrOutageMeans() {
    solr.cut();
    try {
      awaitReport("\"status\":\"degraded\"");
      assertThat(Chromium.render(gateway.url("/")))
          .contains("<title>cqlgate: degraded", "0 of 1 up", "other CQL works", keyspace + ".pets");
    } finally {
      solr.restore();
      awaitReport("\"status\":\"ready\"");
    }
  }

  @Test
  void followsTheColourSchemeOfTheSystem() throws IOException {
    assertThat(Chromium.brightness(gateway.url("/"), false)).isGreaterThan(0.9f);
    assertThat(Chromium.brightness(gateway.url("/"), true)).isLessThan(0.2f);
  }

  private void awaitReport(String... patterns) {
    Await.until(
        () -> {
          String report = Http.get(gateway.url("/status.json")).body();
          for (String pattern : patterns) {
            assertThat(report).containsPattern(pattern);
          }
        });
  }

  private String card(String page, String table) {
    assertThat(page).contains(keyspace + "." + table);
    int start = page.indexOf(keyspace + "." + table);
    return page.substring(start, page.indexOf("</article>", start));
  }
}
