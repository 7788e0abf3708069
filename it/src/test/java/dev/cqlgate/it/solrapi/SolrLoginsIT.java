package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import dev.cqlgate.localstack.Certificates;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import org.apache.solr.client.solrj.SolrClient;
import org.apache.solr.client.solrj.SolrQuery;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.embedded.SSLConfig;
import org.apache.solr.client.solrj.impl.Http2SolrClient;
import org.apache.solr.common.SolrException;
import org.apache.solr.common.SolrInputDocument;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who may read and write over HTTP, and what SolrJ shows the others. */
class SolrLoginsIT {
  private static final TestGateway GATEWAY = Backends.secured().gateway();
  private static final String READER = Names.unique("role");
  private static final String STRANGER = Names.unique("role");
  private static final String PASSWORD = "secret";

  @AutoClose
  private static final TestKeyspace KEYSPACE = new TestKeyspace(Backends.secured(), GATEWAY);

  private static final String CORE = KEYSPACE.name() + ".notes";

  @BeforeAll
  static void createNotes() {
    KEYSPACE.run(
        "CREATE TABLE notes (id text PRIMARY KEY)",
        "CREATE TABLE unindexed (id text PRIMARY KEY)",
        "CREATE SEARCH INDEX ON notes",
        "CREATE ROLE " + READER + " WITH LOGIN = true AND PASSWORD = '" + PASSWORD + "'",
        "CREATE ROLE " + STRANGER + " WITH LOGIN = true AND PASSWORD = '" + PASSWORD + "'",
        "GRANT SELECT ON KEYSPACE " + KEYSPACE.name() + " TO " + READER,
        "INSERT INTO notes (id) VALUES ('a')",
        "COMMIT SEARCH INDEX ON notes");
  }

  @Test
  void selectLetsARoleReadButNotWrite() throws Exception {
    try (SolrClient solr = as(READER, PASSWORD)) {
      assertThat(solr.query(CORE, new SolrQuery("*:*")).getResults()).hasSize(1);
      assertRefused(() -> solr.deleteById(CORE, "a"), 403, "MODIFY");
      assertRefused(() -> solr.ping(KEYSPACE.name() + ".unindexed"), 404, "CREATE SEARCH INDEX");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "notes/select",
        "notes/get",
        "notes/schema",
        "notes/admin/ping",
        "notes/nothing",
        "unindexed/select"
      })
  void aRoleWithoutSelectLearnsNothingElse(String path) {
    HttpResponse<String> reply =
        Http.send(
            HttpRequest.newBuilder(GATEWAY.url("/solr/" + KEYSPACE.name() + "." + path))
                .header("Authorization", Http.basicLogin(STRANGER, PASSWORD)));

    assertThat(reply.statusCode()).isEqualTo(403);
    assertThat(reply.body()).contains("no SELECT permission", "<int name=\"code\">403</int>");
  }

  @Test
  void aMissingOrWrongLoginIsAnErrorInTheAskedFormat() throws Exception {
    HttpResponse<String> anonymous = Http.get(GATEWAY.url("/solr/" + CORE + "/select?wt=json"));
    assertThat(anonymous.headers().firstValue("WWW-Authenticate")).isPresent();
    assertThat(anonymous.body()).contains("\"code\":401");
    try (SolrClient solr = as(READER, "wrong")) {
      assertRefused(
          () -> solr.query(CORE, new SolrQuery("*:*"), SolrRequest.METHOD.POST), 401, "password");
    }
  }

  @Test
  void solrJSpeaksHttp2OverTls() throws Exception {
    Certificates keys = Backends.secured().certificates();
    String truststore = keys.truststore().toString();
    // SolrJ uses its truststore only in the mode for client certificates.
    SSLConfig tls = new SSLConfig(true, true, null, null, truststore, Certificates.PASSWORD);
    try (GatewayGroup group = Backends.secured().newGroup()) {
      TestGateway secure =
          group.start(
              Map.of(
                  "http.keystore",
                  keys.keystore().toString(),
                  "http.keystore_password",
                  Certificates.PASSWORD));
      try (TestKeyspace keyspace = new TestKeyspace(Backends.secured(), secure);
          SolrClient solr =
              new Http2SolrClient.Builder(secure.url("/solr").toString().replace("http:", "https:"))
                  .withSSLConfig(tls)
                  .withBasicAuthCredentials(Backends.SUPERUSER, Backends.SUPERUSER)
                  .build()) {
        keyspace.run("CREATE TABLE notes (id text PRIMARY KEY)", "CREATE SEARCH INDEX ON notes");
        String core = keyspace.name() + ".notes";

        solr.add(core, new SolrInputDocument("id", "b"));
        solr.commit(core);

        assertThat(solr.query(core, new SolrQuery("*:*")).getResults())
            .extracting(document -> document.get("id"))
            .containsExactly("b");
      }
    }
  }

  private static void assertRefused(ThrowingCallable request, int status, String reason) {
    assertThatThrownBy(request)
        .isInstanceOfSatisfying(
            SolrException.class, error -> assertThat(error.code()).isEqualTo(status))
        .hasMessageContaining(reason)
        .hasMessageNotContaining("mime type");
  }

  private static SolrClient as(String role, String password) {
    return new Http2SolrClient.Builder(GATEWAY.url("/solr").toString())
        .withBasicAuthCredentials(role, password)
        .build();
  }
}
