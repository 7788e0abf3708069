package dev.cqlgate.indexer.cluster;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * Another gateway, as of the last read.
 *
 * @param writeTimeMicros that of its heartbeat
 * @param silence for how long this gateway has seen no new heartbeat from it
 */
public record Peer(UUID hostId, Heartbeat heartbeat, long writeTimeMicros, Duration silence) {
  static final Duration LIVE_TIMEOUT = Duration.ofSeconds(5);

  public boolean isLive() {
    return !heartbeat.stopped() && silence.compareTo(LIVE_TIMEOUT) < 0;
  }

  /** Whether it went silent without a final heartbeat, so that its backlog is unknown. */
  public boolean isMissing() {
    return !heartbeat.stopped() && !isLive();
  }

  public Optional<Backlog> backlog(UUID table) {
    return Optional.ofNullable(heartbeat.backlogs().get(table));
  }

  /** Whether the index may lack writes if this gateway does not come back. */
  public boolean mayHoldWrites(UUID table) {
    Set<UUID> writtenTables = heartbeat.writtenTables();
    return (!heartbeat.stopped() && (writtenTables == null || writtenTables.contains(table)))
        || backlog(table).filter(Backlog::hasPendingWork).isPresent();
  }

  /** Returns a name for messages, such as "the gateway at 10.0.0.7:9042". */
  public String describe() {
    return heartbeat.address() == null
        ? "the gateway " + hostId
        : "the gateway at " + heartbeat.address();
  }
}
