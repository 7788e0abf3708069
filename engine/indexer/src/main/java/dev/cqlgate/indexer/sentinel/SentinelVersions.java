package dev.cqlgate.indexer.sentinel;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.scan.ScanCheckpoint;
import dev.cqlgate.indexer.scan.ScanCheckpointStore;
import java.time.Instant;
import java.util.UUID;

/**
 * Stores the last version of each sentinel in Cassandra. Each is stored as a scan checkpoint, with
 * the version in place of the token. Every method blocks.
 */
@ThreadSafe
public final class SentinelVersions {
  private final ScanCheckpointStore store;
  private final Clock clock;

  public SentinelVersions(ScanCheckpointStore store, Clock clock) {
    this.store = store;
    this.clock = clock;
  }

  /** Returns zero if no version is stored. */
  long read(String collection, String id) {
    return store.read(collection + "/" + id).map(ScanCheckpoint::nextToken).orElse(0L);
  }

  void write(String collection, String id, long version) {
    store.write(
        collection + "/" + id,
        new ScanCheckpoint(new UUID(0, 0), version, Instant.ofEpochMilli(clock.millis())));
  }
}
