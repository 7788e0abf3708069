package dev.cqlgate.indexer.dirty;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * Marks the rows of search hits that no longer exist in Cassandra. Many searches may find the same
 * hit before it is repaired, so marks are deduplicated and limited in each period. Dropping a mark
 * is safe, since a later search finds the hit again.
 */
@ThreadSafe
public final class StaleHitMarker {
  private static final long PERIOD_NANOS = Duration.ofSeconds(2).toNanos();

  static final int MAX_BYTES_PER_PERIOD = 2 << 20;
  static final int MARK_OVERHEAD_BYTES = 200;

  private final DirtyRows dirtyRows;
  private final Clock clock;

  @GuardedBy("this")
  private final Set<DirtyMark> marked = new HashSet<>();

  @GuardedBy("this")
  private long periodStartNanos;

  @GuardedBy("this")
  private long bytes;

  @GuardedBy("this")
  private CompletableFuture<?> lastAppend = CompletableFuture.allOf();

  public StaleHitMarker(DirtyRows dirtyRows, Clock clock) {
    this.dirtyRows = dirtyRows;
    this.clock = clock;
    this.periodStartNanos = clock.nanoTime();
  }

  /** Never blocks. */
  public synchronized void mark(TableId table, RowKey key) {
    // A new period waits for the last append, so that marks cannot pile up behind a stalled disk.
    if (clock.nanoTime() - periodStartNanos > PERIOD_NANOS && lastAppend.isDone()) {
      periodStartNanos = clock.nanoTime();
      bytes = 0;
      marked.clear();
    }
    DirtyMark mark = DirtyMark.of(table, key);
    if (bytes < MAX_BYTES_PER_PERIOD && marked.add(mark)) {
      bytes += MARK_OVERHEAD_BYTES + key.encode().length;
      lastAppend = dirtyRows.append(List.of(mark));
    }
  }
}
