package dev.cqlgate.solr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.solr.http.Endpoint;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against one fake node. */
@Timeout(60)
class SolrClusterTest {
  private final ManualClock clock = new ManualClock();
  private final FakeNode node = new FakeNode();
  private final SolrCluster solr =
      SolrCluster.connect(
          new SolrOptions(List.of(node.url()), Optional.empty(), Optional.empty(), "key"), clock);

  @BeforeEach
  void probe() {
    solr.probe();
  }

  @AfterEach
  void stop() {
    solr.close();
    node.close();
  }

  @Test
  void anUpdateWhoseConnectionBreaksIsNotSentAgain() {
    node.updateStatus = FakeNode.NO_REPLY;

    assertThatThrownBy(() -> update("pets"))
        .isInstanceOfSatisfying(
            SolrUnavailableException.class,
            outage -> assertThat(outage.reason()).isEqualTo(Reason.UNREACHABLE));
    assertThat(node.updates).hasSize(1);
  }

  @Test
  void aCommitIsSentAgain() {
    node.updateStatus = 503;
    UpdateRequest commit = new UpdateRequest();
    commit.setParam("commit", "true");

    assertThatThrownBy(() -> solr.send(commit, "pets", Duration.ofMinutes(1)))
        .isInstanceOf(SolrUnavailableException.class);
    assertThat(node.updates).hasSize(2);
  }

  @Test
  void aNodeThatComesBackGetsNoRequestForACoreThatStillReplaysItsLog() {
    long beforeNanos = clock.nanoTime();
    node.coreState = "down";
    node.updateStatus = FakeNode.NO_REPLY;
    assertThatThrownBy(() -> update("pets")).hasMessageContaining("unreachable");
    node.updateStatus = 200;

    probeUntil(() -> solr.replicas().startingCore("pets").isPresent());
    assertThatThrownBy(() -> update("pets"))
        .hasMessageContaining("still starting the core pets_shard1_replica_n1");
    update("toys");
    assertThat(solr.replicas().wasDegradedSince("pets", beforeNanos)).isTrue();

    node.coreState = "active";
    probeUntil(() -> solr.replicas().startingCore("pets").isEmpty());
    update("pets");
    assertThat(node.updates).hasSize(3);

    clock.advance(Duration.ofNanos(SolrReplicas.SETTLING_NANOS));
    assertThat(solr.replicas().wasDegradedSince("pets", clock.nanoTime())).isFalse();
  }

  @Test
  void anUpdateThatTooFewReplicasAcknowledgeDegradesItsCollectionForAWhile() {
    CollectionLayout.Replica replica =
        new CollectionLayout.Replica("core", "url", "NRT", true, true, true);
    solr.replicas()
        .update(
            "pets",
            new CollectionLayout(
                List.of(new CollectionLayout.Shard(0, 1, List.of(replica, replica)))));

    solr.replicas().recordReplicationFactor("pets", 2);
    assertThat(solr.replicas().wasDegradedSince("pets", clock.nanoTime())).isFalse();
    solr.replicas().recordReplicationFactor("pets", 1);
    assertThat(solr.replicas().wasDegradedSince("pets", clock.nanoTime())).isTrue();
    clock.advance(Duration.ofNanos(SolrReplicas.FAILURE_DETECTION_NANOS));
    assertThat(solr.replicas().wasDegradedSince("pets", clock.nanoTime())).isFalse();
  }

  @Test
  void onlyANodeThatRepliesHasAVersion() {
    assertThat(solr.versions().join()).isEqualTo(Map.of(node.url(), "9.10.1"));
    node.healthy = false;
    assertThat(solr.versions().join()).isEmpty();
  }

  @Test
  void aHostsNameMayHaveAnUnderscore() {
    assertThat(Endpoint.addressOf(URI.create("http://stack_solr:8983/solr")))
        .contains(InetSocketAddress.createUnresolved("stack_solr", 8983));
  }

  @ParameterizedTest
  @CsvSource({
    "http://solr-1:8983/solr, http://SOLR-1:8983/solr/, true",
    "https://solr-1, https://solr-1:443/solr, true",
    "http://solr-1:8983/solr, https://solr-1:8983/solr, false",
    "http://solr-1:8983/solr, http://solr-1:8984/solr, false",
    "http://solr-1:8983/solr, http://solr-2:8983/solr, false",
    "http://solr-1:8983/proxy/solr, http://solr-1:8983/solr, false",
    "http://solr-1:8983/solr, null, false"
  })
  void aNodeIsRecognisedByItsWholeBaseUrl(URI configured, URI inZooKeeper, boolean same) {
    assertThat(new Endpoint(configured, Optional.empty()).isAt(inZooKeeper)).isEqualTo(same);
  }

  private void probeUntil(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      solr.probe();
    }
  }

  private void update(String collection) {
    solr.send(new UpdateRequest().add("key", "1"), collection, Duration.ofMinutes(1));
  }
}
