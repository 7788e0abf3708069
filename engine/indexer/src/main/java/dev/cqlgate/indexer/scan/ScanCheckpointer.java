package dev.cqlgate.indexer.scan;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;

/** Stores where a running scan should resume: at first, and then at most once a second. */
@ThreadSafe
public final class ScanCheckpointer {
  private static final long INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();

  private final ScanCheckpointStore store;
  private final String name;
  private final UUID job;
  private final Clock clock;

  @GuardedBy("this")
  private long dueNanos;

  public ScanCheckpointer(ScanCheckpointStore store, String name, UUID job, Clock clock) {
    this.store = store;
    this.name = name;
    this.job = job;
    this.clock = clock;
    this.dueNanos = clock.nanoTime();
  }

  /** Records that every partition before this token has been scanned. May block. */
  public synchronized void reached(long token) {
    if (clock.nanoTime() - dueNanos >= 0) {
      store.write(name, new ScanCheckpoint(job, token, Instant.ofEpochMilli(clock.millis())));
      dueNanos = clock.nanoTime() + INTERVAL_NANOS;
    }
  }
}
