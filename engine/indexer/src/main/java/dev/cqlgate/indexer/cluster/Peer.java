package dev.cqlgate.indexer.cluster;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * Another gateway, as last heard.
 *
 * @param stamp the write time of its report, in microseconds
 * @param silence for how long this gateway has seen no new report
 */
public record Peer(UUID hostId, Heartbeat report, long stamp, Duration silence) {
  static final Duration LIVE_TIMEOUT = Duration.ofSeconds(5);

  public boolean isLive() {
    return !report.stopped() && silence.compareTo(LIVE_TIMEOUT) < 0;
  }

  /** Whether it has fallen silent without a last report, so that nobody knows what it owes. */
  public boolean isMissing() {
    return !report.stopped() && !isLive();
  }

  public Optional<Backlog> backlog(UUID table) {
    return Optional.ofNullable(report.backlogs().get(table));
  }

  /** Whether the index may lack writes if this gateway does not come back. */
  public boolean mayOwe(UUID table) {
    Set<UUID> written = report.written();
    return (!report.stopped() && (written == null || written.contains(table)))
        || backlog(table).filter(Backlog::owesWrites).isPresent();
  }

  /** For people: "the gateway at 10.0.0.7:9042". */
  public String describe() {
    return report.place() == null ? "the gateway " + hostId : "the gateway at " + report.place();
  }
}
