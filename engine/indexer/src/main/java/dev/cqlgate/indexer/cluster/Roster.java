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
 * The other gateways at one moment. Immutable.
 *
 * <p>Silence is counted on this gateway's own clock, and only while it can read the reports. So
 * neither skewed clocks nor an outage of Cassandra make it give a peer up.
 */
public record Roster(UUID self, List<Peer> peers) {
  private static final Duration MOST_SILENCE_PER_READ = Duration.ofMillis(1500);

  public Roster {
    peers = List.copyOf(peers);
  }

  /**
   * The roster after another read of the reports.
   *
   * @param nowMicros serves only for a first guess at whether a newly seen gateway is live
   */
  Roster next(List<HeartbeatTable.Entry> entries, Duration elapsed, long nowMicros) {
    Duration step = least(elapsed, MOST_SILENCE_PER_READ);
    List<Peer> next = new ArrayList<>();
    for (HeartbeatTable.Entry entry : entries) {
      if (entry.hostId().equals(self)) {
        continue;
      }
      Duration age = Duration.ofMillis(Math.max(0, nowMicros - entry.stamp()) / 1000);
      Duration silence =
          peer(entry.hostId())
              .map(
                  known ->
                      known.stamp() == entry.stamp() ? known.silence().plus(step) : Duration.ZERO)
              .orElse(least(age, Peer.LIVE_TIMEOUT));
      next.add(new Peer(entry.hostId(), entry.report(), entry.stamp(), silence));
    }
    return new Roster(self, next);
  }

  public Optional<Peer> peer(UUID hostId) {
    return peers.stream().filter(peer -> peer.hostId().equals(hostId)).findFirst();
  }

  /** Whether this is the live gateway that should do a job which only one need do. */
  public boolean isInChargeOf(UUID job) {
    // Rendezvous hashing: jobs spread evenly, and few move when a gateway comes or goes.
    Comparator<UUID> claim =
        Comparator.comparingLong(
            host ->
                new SplittableRandom(host.getLeastSignificantBits() ^ job.hashCode()).nextLong());
    return liveIds().stream().max(claim).orElse(self).equals(self);
  }

  /** This gateway's id, and those of its live peers. */
  public List<UUID> liveIds() {
    return Stream.concat(Stream.of(self), peers.stream().filter(Peer::isLive).map(Peer::hostId))
        .toList();
  }

  /** Whether any peer is at work, or may be. */
  boolean hasRunningPeers() {
    return peers.stream().anyMatch(peer -> !peer.report().stopped());
  }

  /** A gateway that is down is left out where a live one has taken over its address. */
  List<Member> members(Optional<Member> own) {
    List<Member> all = new ArrayList<>();
    own.ifPresent(all::add);
    for (Peer peer : peers) {
      Heartbeat.Place place = peer.report().place();
      if (place != null) {
        all.add(
            new Member(peer.hostId(), place.toAddress(), peer.isLive() && peer.report().serving()));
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

  private static Duration least(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }
}
