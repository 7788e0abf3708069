package dev.cqlgate.indexer.journal;

import java.nio.file.Path;
import java.time.Duration;

/**
 * Where the journal lives, and how it treats the disk.
 *
 * @param limitBytes beyond this, new marks are dropped and their indexes repaired instead
 * @param syncPeriod how often {@link Sync#PERIODIC} calls fsync
 */
public record JournalOptions(Path folder, long limitBytes, Sync sync, Duration syncPeriod) {

  /** When records are forced to the disk. Either way they outlast a crash of the process. */
  public enum Sync {
    /** In the background. After a power loss, every index is repaired. */
    PERIODIC,
    /** Before the writes that they describe are forwarded. */
    BATCH
  }
}
