package dev.cqlgate.indexer.build;

import dev.cqlgate.indexer.transfer.ScanTable;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;

/** Stores where a running scan should resume: at first, and then once a second at most. */
public final class ScanCheckpointer {
  private static final long INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();

  private final ScanTable bookmarks;
  private final String name;
  private final UUID job;
  private long dueAt = System.nanoTime();

  public ScanCheckpointer(ScanTable bookmarks, String name, UUID job) {
    this.bookmarks = bookmarks;
    this.name = name;
    this.job = job;
  }

  public synchronized void reached(long token) {
    if (System.nanoTime() - dueAt >= 0) {
      bookmarks.write(name, new ScanTable.Bookmark(job, token, Instant.now()));
      dueAt = System.nanoTime() + INTERVAL_NANOS;
    }
  }
}
