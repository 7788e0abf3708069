package dev.cqlgate.it.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.gateway.backend.CassandraSessions;
import dev.cqlgate.gateway.backend.SolrClusters;
import dev.cqlgate.gateway.settings.Settings;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.TcpProxy;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.solr.SolrNodeHealth;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the gateway connects to its back ends, and what it says when it cannot. */
class BackendsIT {
  @TempDir Path dataDir;

  @Test
  void connectsWithTlsAndLogins() {
    Settings settings = settings(Backends.secured(), Map.of());
    try (CqlSession session = CassandraSessions.connect(settings.cassandra());
        SolrCluster solr = SolrClusters.connect(settings.solr(), dataDir, Clock.SYSTEM)) {
      assertThat(session.execute("LIST ROLES").map(row -> row.getString("role")))
          .contains("cassandra");
      assertThat(solr.health()).allMatch(SolrNodeHealth::up);
    }
  }

  @Test
  void seesEveryNodeOfACluster() {
    Settings settings = settings(Backends.cluster(), Map.of());
    try (CqlSession session = CassandraSessions.connect(settings.cassandra());
        SolrCluster solr = SolrClusters.connect(settings.solr(), dataDir, Clock.SYSTEM)) {
      assertThat(session.getMetadata().getNodes()).hasSize(2);
      assertThat(solr.health()).hasSize(2).allMatch(SolrNodeHealth::up);
    }
  }

  @Test
  void tellsAWrongPasswordFromAMissingOne() {
    assertThat(refusal(Backends.secured(), Map.of("cassandra.password", "not-this-one")))
        .contains("refused the login of cassandra")
        .doesNotContain("not-this-one");
    assertThat(refusal(Backends.secured(), Map.of("cassandra.username", "")))
        .contains("needs a login", "CQLGATE_PASSWORD");
  }

  @Test
  void pointsAtTlsWhenTheHandshakeFails() {
    assertThat(refusal(Backends.secured(), Map.of("cassandra.tls.truststore", "")))
        .contains("cassandra.tls");
    assertThat(refusal(Backends.secured(), Map.of("cassandra.tls.truststore_password", "wrong")))
        .contains("truststore.p12", "password");
  }

  @Test
  void refusesASolrWhoseCertificateNamesAnotherHost() {
    // The certificate covers 127.0.0.1 to 127.0.0.9.
    try (TcpProxy proxy = TcpProxy.at("127.0.0.10", Backends.secured().solrUrls().get(0))) {
      String url = "https://" + proxy.contactPoint() + "/solr";
      Settings settings = settings(Backends.secured(), Map.of("solr.urls", url));
      assertThatThrownBy(() -> SolrClusters.connect(settings.solr(), dataDir, Clock.SYSTEM))
          .isInstanceOf(StartupException.class)
          .hasMessageContainingAll(url, "No subject alternative names matching");
    }
  }

  @Test
  void listsTheDataCentresWhenTheNamedOneIsUnknown() {
    assertThat(refusal(Backends.plain(), Map.of("cassandra.local_datacenter", "dc9")))
        .contains("dc9", "datacenter1");
  }

  @Test
  void needsSolrAtTheFirstStartOnly() {
    try (TcpProxy proxy = TcpProxy.to(Backends.plain().solrUrls().get(0))) {
      Settings settings = settings(Backends.plain(), Map.of("solr.urls", proxy.solrUrl()));
      proxy.cut();
      assertThatThrownBy(() -> SolrClusters.connect(settings.solr(), dataDir, Clock.SYSTEM))
          .isInstanceOf(StartupException.class)
          .hasMessageContainingAll(proxy.solrUrl(), "--solr");

      proxy.restore();
      SolrClusters.connect(settings.solr(), dataDir, Clock.SYSTEM).close();
      proxy.cut();
      try (SolrCluster solr = SolrClusters.connect(settings.solr(), dataDir, Clock.SYSTEM)) {
        assertThat(solr.health()).noneMatch(SolrNodeHealth::up);
      }
    }
  }

  private static String refusal(Backends backends, Map<String, String> overrides) {
    Settings settings = settings(backends, overrides);
    String message =
        Assertions.assertThrows(
                StartupException.class, () -> CassandraSessions.connect(settings.cassandra()))
            .getMessage();
    assertThat(message).hasLineCount(1);
    return message;
  }

  private static Settings settings(Backends backends, Map<String, String> overrides) {
    Map<String, String> values = backends.gatewaySettings();
    values.putAll(overrides);
    return Settings.of(values);
  }
}
