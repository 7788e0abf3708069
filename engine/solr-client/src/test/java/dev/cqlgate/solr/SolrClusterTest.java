package dev.cqlgate.solr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.cqlgate.concurrent.Clock;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.util.JavaBinCodec;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Against a server that plays a Solr node. */
@Timeout(60)
class SolrClusterTest {
  private final AtomicInteger updates = new AtomicInteger();
  private volatile String published = "active";
  private volatile boolean dropUpdates;
  private HttpServer server;
  private SolrCluster solr;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
    URI url = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/solr");
    solr =
        SolrCluster.connect(
            new SolrOptions(List.of(url), Optional.empty(), Optional.empty()), Clock.SYSTEM);
    solr.probe();
  }

  @AfterEach
  void stop() {
    solr.close();
    server.stop(0);
  }

  @Test
  void anUpdateWhoseConnectionBreaksIsNotSentAgainUnseen() {
    dropUpdates = true;

    assertThatThrownBy(() -> update("pets"))
        .isInstanceOfSatisfying(
            SolrUnavailableException.class,
            outage ->
                assertThat(outage.reason()).isEqualTo(SolrUnavailableException.Reason.UNREACHABLE));
    assertThat(updates).hasValue(1);
  }

  @Test
  void aNodeThatComesBackGetsNoRequestForACoreThatStillReplaysItsLog() {
    long before = System.nanoTime();
    published = "down";
    dropUpdates = true;
    assertThatThrownBy(() -> update("pets")).hasMessageContaining("unreachable");
    dropUpdates = false;

    probeUntil(() -> solr.replicas().startingCore("pets").isPresent());
    assertThatThrownBy(() -> update("pets"))
        .hasMessageContaining("still starting the core pets_shard1_replica_n1");
    update("toys");
    assertThat(solr.replicas().wasDegradedSince("pets", before)).isTrue();

    published = "active";
    probeUntil(() -> solr.replicas().startingCore("pets").isEmpty());
    update("pets");
    assertThat(updates).hasValue(3);
  }

  @Test
  void anUpdateThatTooFewReplicasAcknowledgeDegradesItsCollection() {
    CollectionLayout.Replica replica =
        new CollectionLayout.Replica("core", "url", "NRT", true, true, true);
    solr.replicas()
        .update(
            "pets",
            new CollectionLayout(
                List.of(new CollectionLayout.Shard(0, 1, List.of(replica, replica)))));

    solr.replicas().acknowledged("pets", 2);
    assertThat(solr.replicas().wasDegradedSince("pets", System.nanoTime())).isFalse();
    solr.replicas().acknowledged("pets", 1);
    assertThat(solr.replicas().wasDegradedSince("pets", System.nanoTime())).isTrue();
  }

  @Test
  void aHostsNameMayHaveAnUnderscore() {
    assertThat(SolrOptions.hostOf(URI.create("http://stack_solr:8983/solr")))
        .contains(InetSocketAddress.createUnresolved("stack_solr", 8983));
  }

  private void probeUntil(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      solr.probe();
    }
  }

  private void update(String collection) {
    solr.send(new UpdateRequest().add("id", "1"), collection, Duration.ofMinutes(1));
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange;
        JavaBinCodec codec = new JavaBinCodec()) {
      exchange.getRequestBody().readAllBytes();
      if (exchange.getRequestURI().getPath().endsWith("/update")) {
        updates.incrementAndGet();
        if (dropUpdates) {
          return;
        }
      }
      exchange.getResponseHeaders().set("Content-Type", "application/octet-stream");
      exchange.sendResponseHeaders(200, 0);
      codec.marshal(
          new NamedList<>(
              Map.of(
                  "status", Map.of("pets_shard1_replica_n1", Map.of("lastPublished", published)))),
          exchange.getResponseBody());
    }
  }
}
