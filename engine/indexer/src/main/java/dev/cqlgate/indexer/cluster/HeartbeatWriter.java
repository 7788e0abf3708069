package dev.cqlgate.indexer.cluster;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes this gateway's heartbeats, with write times that always rise. Every write blocks. */
@ThreadSafe
final class HeartbeatWriter {
  private static final Logger LOG = LoggerFactory.getLogger(HeartbeatWriter.class);

  private final HeartbeatStore store;
  private final UUID hostId;
  private final Clock clock;

  @GuardedBy("this")
  private long lastWriteTimeMicros;

  /** The stored heartbeat. Null if that is unknown, as after a failed write. */
  @GuardedBy("this")
  private @Nullable Heartbeat stored;

  @GuardedBy("this")
  private long storedNanos;

  @GuardedBy("this")
  private boolean duplicateLogged;

  /** The last write time is that of the previous run's heartbeat, or zero. */
  HeartbeatWriter(HeartbeatStore store, UUID hostId, long lastWriteTimeMicros, Clock clock) {
    this.store = store;
    this.hostId = hostId;
    this.clock = clock;
    this.lastWriteTimeMicros = lastWriteTimeMicros;
  }

  /** Writes the heartbeat, unless an equal one was written within {@code maxAge}. */
  synchronized void writeIfDue(Heartbeat heartbeat, Duration maxAge) {
    if (!heartbeat.equals(stored) || clock.nanoTime() - storedNanos > maxAge.toNanos()) {
      write(heartbeat);
    }
  }

  synchronized void write(Heartbeat heartbeat) {
    lastWriteTimeMicros =
        Math.max(lastWriteTimeMicros + 1, TimeUnit.MILLISECONDS.toMicros(clock.millis()));
    stored = null;
    store.write(new StoredHeartbeat(hostId, heartbeat, lastWriteTimeMicros));
    stored = heartbeat;
    storedNanos = clock.nanoTime();
  }

  /** Logs an error, once, if another run has overwritten this gateway's heartbeat. */
  synchronized void checkForDuplicateId(List<StoredHeartbeat> heartbeats, UUID run) {
    for (StoredHeartbeat each : heartbeats) {
      if (!duplicateLogged
          && each.hostId().equals(hostId)
          && each.writeTimeMicros() > lastWriteTimeMicros
          && !each.heartbeat().run().equals(run)) {
        duplicateLogged = true;
        LOG.error(
            "Another running gateway has this one's id, {}, so COMMIT and builds may miss its writes."
                + " A data folder was copied: stop one of the two, start it with an empty --data-dir,"
                + " and run cqlgate verify --repair.",
            hostId);
      }
    }
  }
}
