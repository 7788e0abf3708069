package dev.cqlgate.indexer.cluster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The other gateways at one moment.
 *
 * <p>Silence is measured on this gateway's own clock, and only while it can read the heartbeats. So
 * neither clock skew nor an outage of Cassandra makes a peer count as lost.
 */
public record Roster(UUID self, List<Peer> peers) {
  private static final Duration MAX_SILENCE_PER_READ = Duration.ofMillis(1500);

  public Roster {
    peers = List.copyOf(peers);
  }

  /**
   * Returns the roster after another read of the heartbeats.
   *
   * @param nowMicros is used only to guess whether a newly seen gateway is live
   */
  Roster next(List<StoredHeartbeat> entries, Duration elapsed, long nowMicros) {
    Duration step = min(elapsed, MAX_SILENCE_PER_READ);
    List<Peer> next = new ArrayList<>();
    for (StoredHeartbeat entry : entries) {
      if (entry.hostId().equals(self)) {
        continue;
      }
      Duration age = Duration.ofMillis(Math.max(0, nowMicros - entry.writeTimeMicros()) / 1000);
      Duration silence =
          peer(entry.hostId())
              .map(
                  known ->
                      known.writeTimeMicros() == entry.writeTimeMicros()
                          ? known.silence().plus(step)
                          : Duration.ZERO)
              .orElse(min(age, Peer.LIVE_TIMEOUT));
      next.add(new Peer(entry.hostId(), entry.heartbeat(), entry.writeTimeMicros(), silence));
    }
    return new Roster(self, next);
  }

  public Optional<Peer> peer(UUID hostId) {
    return peers.stream().filter(peer -> peer.hostId().equals(hostId)).findFirst();
  }

  /** Whether this gateway is the one, among the live ones, that should run the job. */
  public boolean isInChargeOf(UUID job) {
    // Rendezvous hashing: jobs spread evenly, and few move when a gateway comes or goes.
    Comparator<UUID> weight =
        Comparator.comparingLong(
            host ->
                new SplittableRandom(host.getLeastSignificantBits() ^ job.hashCode()).nextLong());
    return liveIds().stream().max(weight).orElse(self).equals(self);
  }

  /** Returns this gateway's id, and those of its live peers. */
  public List<UUID> liveIds() {
    return Stream.concat(Stream.of(self), peers.stream().filter(Peer::isLive).map(Peer::hostId))
        .toList();
  }

  /** Whether any peer is running, or may be. */
  boolean hasRunningPeers() {
    return peers.stream().anyMatch(peer -> !peer.heartbeat().stopped());
  }

  /** Returns the members, without any that is down and whose address a live one now has. */
  List<Member> members(Optional<Member> own) {
    List<Member> all = new ArrayList<>();
    own.ifPresent(all::add);
    for (Peer peer : peers) {
      Heartbeat.StoredAddress address = peer.heartbeat().address();
      if (address != null) {
        all.add(
            new Member(
                peer.hostId(), address.toAddress(), peer.isLive() && peer.heartbeat().serving()));
      }
    }
    return all.stream()
        .filter(member -> member.live() || member.hostId().equals(self) || !isReplaced(member, all))
        .toList();
  }

  private static boolean isReplaced(Member down, List<Member> all) {
    return all.stream()
        .anyMatch(other -> other.live() && other.address().cql().equals(down.address().cql()));
  }

  private static Duration min(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }
}
