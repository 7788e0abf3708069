package dev.cqlgate.indexer.journal;

import java.nio.file.Path;
import java.time.Duration;

/**
 * The journal's folder, size limit and fsync policy.
 *
 * @param limitBytes beyond this, new marks are dropped and their tables are rescanned instead
 * @param syncPeriod how often {@link Sync#PERIODIC} calls fsync
 */
public record JournalOptions(Path folder, long limitBytes, Sync sync, Duration syncPeriod) {

  /** When records are forced to the disk. Either way they survive a crash of the process. */
  public enum Sync {
    /** In the background. After a power loss, every indexed table is rescanned. */
    PERIODIC,
    /** Before the writes that they describe are forwarded. */
    BATCH
  }
}
