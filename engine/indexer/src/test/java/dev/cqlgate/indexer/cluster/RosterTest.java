package dev.cqlgate.indexer.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RosterTest {
  private static final UUID SELF = new UUID(0, 1);
  private static final UUID PEER = new UUID(0, 2);
  private static final Duration SECOND = Duration.ofSeconds(1);
  private static final long HOUR_MICROS = 3_600_000_000L;

  private Roster roster = new Roster(SELF, List.of());

  @Test
  void aPeerIsLiveWhileItsHeartbeatChangesWhateverItsClockSays() {
    read(SECOND, 2 * HOUR_MICROS, entry(PEER, HOUR_MICROS));
    assertThat(roster.liveIds()).containsExactly(SELF);

    read(SECOND, 2 * HOUR_MICROS, entry(PEER, HOUR_MICROS + 1));
    assertThat(roster.liveIds()).containsExactly(SELF, PEER);

    for (int i = 0; i < 5; i++) {
      read(SECOND, 0, entry(PEER, HOUR_MICROS + 1));
    }
    assertThat(roster.peer(PEER).orElseThrow().isMissing()).isTrue();
  }

  @Test
  void anOutageOfCassandraCountsAgainstNoPeer() {
    read(SECOND, 0, entry(PEER, 0));
    read(Duration.ofHours(1), HOUR_MICROS, entry(PEER, 0));

    assertThat(roster.liveIds()).contains(PEER);
  }

  @Test
  void aLiveGatewayHidesTheOneThatHadItsAddress() {
    UUID successor = new UUID(0, 3);
    read(SECOND, HOUR_MICROS, entry(PEER, 0));
    assertThat(roster.members(Optional.empty())).singleElement().matches(member -> !member.live());

    read(SECOND, HOUR_MICROS, entry(PEER, 0), entry(successor, HOUR_MICROS));

    assertThat(roster.members(Optional.empty()))
        .extracting(Member::hostId)
        .containsExactly(successor);
  }

  @Test
  void eachJobHasOneGatewayInChargeAndBothGetSome() {
    read(SECOND, 0, entry(PEER, 0));
    Roster peers = new Roster(PEER, List.of()).next(List.of(entry(SELF, 0)), SECOND, 0);
    List<UUID> jobs = IntStream.range(0, 100).mapToObj(job -> new UUID(job, 7)).toList();

    assertThat(jobs).allMatch(job -> roster.isInChargeOf(job) != peers.isInChargeOf(job));
    assertThat(jobs.stream().filter(roster::isInChargeOf).count()).isBetween(30L, 70L);
  }

  private void read(Duration elapsed, long nowMicros, StoredHeartbeat... entries) {
    roster = roster.next(List.of(entries), elapsed, nowMicros);
  }

  private static StoredHeartbeat entry(UUID host, long writeTimeMicros) {
    Heartbeat.StoredAddress address = new Heartbeat.StoredAddress("127.0.0.2", 9042, "dc1", null);
    return new StoredHeartbeat(
        host, new Heartbeat(host, 1, false, address, true, 1, 1, Map.of(), null), writeTimeMicros);
  }
}
