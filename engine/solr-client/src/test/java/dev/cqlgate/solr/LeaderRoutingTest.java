package dev.cqlgate.solr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.solr.CollectionLayout.Replica;
import dev.cqlgate.solr.CollectionLayout.Shard;
import dev.cqlgate.solr.FakeNode.Update;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.util.Hash;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Two fake nodes, each of which leads one shard: {@code low} has the negative hashes, and {@code
 * high} the rest.
 */
@Timeout(60)
class LeaderRoutingTest {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  /** The part of an id before its {@code !} gives the upper half of the hash, and so the shard. */
  private static final List<String> LOW_IDS = idsWhoseRoute(hash -> hash < 0);

  private static final List<String> HIGH_IDS = idsWhoseRoute(hash -> hash >= 0);

  private final FakeNode low = new FakeNode();
  private final FakeNode high = new FakeNode();
  private final SolrCluster solr =
      SolrCluster.connect(
          new SolrOptions(
              List.of(low.url(), high.url()), Optional.empty(), Optional.empty(), "key"),
          new ManualClock());

  @BeforeEach
  void readLayout() {
    solr.probe();
    setLeaderOfHighShard(leader("pets_high", high.url()));
  }

  @AfterEach
  void stop() {
    solr.close();
    low.close();
    high.close();
  }

  @Test
  void eachDocumentGoesToTheCoreThatLeadsItsShardWithTheUpdatesParameters() {
    UpdateRequest update = addToBothShards();
    update.setParam("failOnVersionConflicts", "false");
    update.setCommitWithin(700);

    solr.send(update, "pets", TIMEOUT);

    assertThat(added(low)).containsExactly(Map.entry("pets_low", LOW_IDS));
    assertThat(added(high)).containsExactly(Map.entry("pets_high", HIGH_IDS));
    assertThat(allUpdates())
        .allSatisfy(
            part -> {
              assertThat(part.params().get("failOnVersionConflicts")).isEqualTo("false");
              assertThat(part.params().get("commitWithin")).isEqualTo("700");
            });
  }

  @Test
  void eachDeleteKeepsItsVersion() {
    solr.send(
        new UpdateRequest().deleteById(LOW_IDS.get(0), 7L).deleteById(HIGH_IDS.get(0), 8L),
        "pets",
        TIMEOUT);

    assertThat(low.updates).extracting(Update::deletes).containsExactly(Map.of(LOW_IDS.get(0), 7L));
    assertThat(high.updates)
        .extracting(Update::deletes)
        .containsExactly(Map.of(HIGH_IDS.get(0), 8L));
  }

  @Test
  void anIdWithoutARouteIsHashedWhole() {
    solr.send(new UpdateRequest().add("key", "fence"), "pets", TIMEOUT);

    assertThat(allUpdates())
        .extracting(Update::target)
        .containsExactly(hash("fence") < 0 ? "pets_low" : "pets_high");
  }

  @Test
  void withoutALayoutTheWholeUpdateGoesToOneNode() {
    solr.send(addToBothShards(), "toys", TIMEOUT);

    assertSentWholeTo("toys");
  }

  @Test
  void anUpdateWithACommitStaysWhole() {
    UpdateRequest update = addToBothShards();
    update.setParam("commit", "true");

    solr.send(update, "pets", TIMEOUT);

    assertSentWholeTo("pets");
  }

  @Test
  void aLeaderOnANodeThatIsNotConfiguredGetsNothing() {
    try (FakeNode unlisted = new FakeNode()) {
      setLeaderOfHighShard(leader("pets_high", unlisted.url()));

      assertOnlyTheLowShardIsRouted();
      assertThat(unlisted.updates).isEmpty();
    }
  }

  @Test
  void aLeaderThatIsNotActiveIsNotUsed() {
    setLeaderOfHighShard(new Replica("pets_high", high.url().toString(), "NRT", true, false, true));

    assertOnlyTheLowShardIsRouted();
  }

  @Test
  void aShardWithoutALeaderIsLeftToSolr() {
    setLeaderOfHighShard(new Replica("pets_high", high.url().toString(), "NRT", true, true, false));

    assertOnlyTheLowShardIsRouted();
  }

  @Test
  void aLeaderWhoseNodeIsDownIsNotUsed() {
    high.healthy = false;
    while (solr.probe().get(1).up()) {
      Thread.onSpinWait();
    }

    assertOnlyTheLowShardIsRouted();
    assertThat(high.updates).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {FakeNode.NO_REPLY, 404, 503})
  void aFailedPartIsNotSentAgainAndSuspendsRoutingUntilTheLayoutIsRead(int status) {
    high.updateStatus = status;
    assertThatThrownBy(() -> solr.send(addToBothShards(), "pets", TIMEOUT))
        .isInstanceOf(SolrUnavailableException.class);
    assertThat(allUpdates()).extracting(Update::target).containsExactly("pets_low", "pets_high");

    high.updateStatus = 200;
    forgetUpdates();
    solr.send(addToBothShards(), "pets", TIMEOUT);
    assertSentWholeTo("pets");

    while (!solr.probe().get(1).up()) {
      Thread.onSpinWait();
    }
    forgetUpdates();
    setLeaderOfHighShard(leader("pets_moved", high.url()));
    solr.send(addToBothShards(), "pets", TIMEOUT);
    assertThat(allUpdates()).extracting(Update::target).containsExactly("pets_low", "pets_moved");
  }

  @Test
  void aConflictDoesNotSuspendRouting() {
    high.updateStatus = 409;
    assertThatThrownBy(() -> solr.send(addToBothShards(), "pets", TIMEOUT))
        .isInstanceOfSatisfying(
            SolrRefusedException.class, refusal -> assertThat(refusal.status()).isEqualTo(409));

    assertThat(solr.replicas().layoutForRouting("pets")).isPresent();
  }

  @Test
  void aConnectionThatBreaksAfterAnotherPartsConflictIsWhatTheSenderHears() {
    low.updateStatus = 409;
    high.updateStatus = FakeNode.NO_REPLY;
    high.release = low.updated;

    assertThatThrownBy(() -> solr.send(addToBothShards(), "pets", TIMEOUT))
        .isInstanceOfSatisfying(
            SolrUnavailableException.class,
            outage -> assertThat(outage.reason()).isEqualTo(Reason.UNREACHABLE));
  }

  @Test
  void partsAreSentAtTheSameTime() {
    low.release = high.updated;
    high.release = low.updated;

    solr.send(addToBothShards(), "pets", TIMEOUT);

    assertThat(allUpdates()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"3, 2", "2, 3"})
  void theReplicationFactorIsTheLowestOfAllParts(int ofLow, int ofHigh) {
    low.replicationFactor = ofLow;
    high.replicationFactor = ofHigh;

    NamedList<Object> reply = solr.send(addToBothShards(), "pets", TIMEOUT);

    assertThat(ReplyParser.map(reply.get("responseHeader"))).containsEntry("rf", 2);
  }

  private void assertOnlyTheLowShardIsRouted() {
    solr.send(addToBothShards(), "pets", TIMEOUT);
    assertThat(Stream.concat(added(low).stream(), added(high).stream()))
        .containsExactlyInAnyOrder(Map.entry("pets_low", LOW_IDS), Map.entry("pets", HIGH_IDS));
  }

  private void assertSentWholeTo(String collection) {
    assertThat(allUpdates()).extracting(Update::target).containsExactly(collection);
    assertThat(allUpdates().get(0).added()).hasSize(LOW_IDS.size() + HIGH_IDS.size());
  }

  private List<Update> allUpdates() {
    return Stream.concat(low.updates.stream(), high.updates.stream()).toList();
  }

  private void forgetUpdates() {
    low.updates.clear();
    high.updates.clear();
  }

  private void setLeaderOfHighShard(Replica leader) {
    Replica follower = new Replica("pets_follower", low.url().toString(), "NRT", true, true, false);
    solr.replicas()
        .update(
            "pets",
            new CollectionLayout(
                List.of(
                    new Shard(Integer.MIN_VALUE, -1, List.of(leader("pets_low", low.url()))),
                    new Shard(0, Integer.MAX_VALUE, List.of(follower, leader)))));
  }

  private static Replica leader(String core, URI node) {
    return new Replica(core, node.toString(), "NRT", true, true, true);
  }

  private static List<Map.Entry<String, List<String>>> added(FakeNode node) {
    return node.updates.stream().map(update -> Map.entry(update.target(), update.added())).toList();
  }

  private static UpdateRequest addToBothShards() {
    UpdateRequest update = new UpdateRequest();
    for (int i = 0; i < LOW_IDS.size(); i++) {
      update.add("key", LOW_IDS.get(i)).add("key", HIGH_IDS.get(i));
    }
    return update;
  }

  private static List<String> idsWhoseRoute(IntPredicate hasHash) {
    return IntStream.iterate(0, number -> number + 1)
        .filter(number -> hasHash.test(hash("route" + number)))
        .mapToObj(number -> "route" + number + "!row" + number)
        .limit(20)
        .toList();
  }

  private static int hash(String text) {
    return Hash.murmurhash3_x86_32(text, 0, text.length(), 0);
  }
}
