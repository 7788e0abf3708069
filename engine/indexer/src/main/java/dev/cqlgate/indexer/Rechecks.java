package dev.cqlgate.indexer;

import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.indexer.dirty.DirtyRows;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;

/**
 * Marks the rows of hits that turned out to be gone. Many searches may meet the same hit before it
 * is mended, and any that is dropped here is met again. Thread-safe.
 */
final class Rechecks {
  private static final long PERIOD_NANOS = Duration.ofSeconds(2).toNanos();

  /** Of the keys that are marked in one period. */
  static final int MOST_BYTES = 2 << 20;

  static final int MARK_BYTES = 200;

  private final DirtyRows writes;
  private final LongSupplier nanoClock;
  private final Set<DirtyMark> marked = new HashSet<>();
  private long periodStart;
  private long bytes;
  private CompletableFuture<?> lastWrite = CompletableFuture.allOf();

  Rechecks(DirtyRows writes, LongSupplier nanoClock) {
    this.writes = writes;
    this.nanoClock = nanoClock;
    this.periodStart = nanoClock.getAsLong();
  }

  synchronized void add(TableId table, RowKey key) {
    // The journal writes in order, so a stalled disk lets no new period begin.
    if (nanoClock.getAsLong() - periodStart > PERIOD_NANOS && lastWrite.isDone()) {
      periodStart = nanoClock.getAsLong();
      bytes = 0;
      marked.clear();
    }
    DirtyMark mark = DirtyMark.of(table, key);
    if (bytes < MOST_BYTES && marked.add(mark)) {
      bytes += MARK_BYTES + key.encode().length;
      lastWrite = writes.append(List.of(mark));
    }
  }
}
