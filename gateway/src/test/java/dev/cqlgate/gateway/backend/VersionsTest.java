package dev.cqlgate.gateway.backend;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.Version;
import com.sun.net.httpserver.HttpServer;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.gateway.settings.Settings;
import dev.cqlgate.gateway.settings.StartupException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.solr.common.util.JavaBinCodec;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VersionsTest {
  @Test
  void oneOldCassandraNodeIsRefusedInOneLine() {
    CassandraSessions.requireVersion(List.of(Version.parse("4.0.19"), Version.parse("6.0-alpha2")));

    assertThatThrownBy(
            () ->
                CassandraSessions.requireVersion(
                    List.of(Version.parse("4.1.10"), Version.parse("3.11.19"))))
        .isInstanceOf(StartupException.class)
        .hasMessageMatching(".*3\\.11\\.19.*4\\.0 or later.*");
  }

  @Test
  void anOldSolrIsRefusedInOneLine(@TempDir Path folder) throws IOException {
    HttpServer solr =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    solr.createContext(
        "/",
        exchange -> {
          try (exchange;
              JavaBinCodec codec = new JavaBinCodec()) {
            exchange.getResponseHeaders().set("Content-Type", "application/octet-stream");
            exchange.sendResponseHeaders(200, 0);
            codec.marshal(
                new NamedList<>(Map.of("lucene", Map.of("solr-spec-version", "8.11.4"))),
                exchange.getResponseBody());
          }
        });
    solr.start();
    Settings settings =
        Settings.of(
            Map.of("solr.urls", "http://127.0.0.1:" + solr.getAddress().getPort() + "/solr"));
    try {
      assertThatThrownBy(() -> SolrClusters.connect(settings.solr(), folder, Clock.SYSTEM))
          .isInstanceOf(StartupException.class)
          .hasMessageMatching(".*8\\.11\\.4.*9 or 10.*");
    } finally {
      solr.stop(0);
    }
  }
}
