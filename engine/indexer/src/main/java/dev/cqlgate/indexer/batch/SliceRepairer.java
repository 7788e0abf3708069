package dev.cqlgate.indexer.batch;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.indexer.reindex.RowIndexer;
import dev.cqlgate.indexer.reindex.ScanResult;
import dev.cqlgate.indexer.reread.Rereads;
import dev.cqlgate.indexer.rows.Scope;
import dev.cqlgate.types.Slice;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.function.Predicate;

/** Repairs the documents of slices in one collection. An instance is for one batch. */
@ThreadSafe
final class SliceRepairer {
  /** Slices with more rows than this, together, would delay the marks behind them. */
  private static final int MAX_INLINE_ROWS = 2000;

  /** Once a batch has used those up, only slices of about this size are still repaired inline. */
  private static final int SMALL_SLICE_ROWS = 10;

  private final RowIndexer indexer;
  private final Rereads rereads;
  private final IndexMeters meters;
  private final Clock clock;
  private final AtomicLong inlineRowsLeft = new AtomicLong(MAX_INLINE_ROWS);

  /** Aborts the repair of slices that have far more rows than documents, as during a build. */
  private static final class TooManyRowsException extends RuntimeException {
    TooManyRowsException() {
      super(null, null, false, false);
    }
  }

  SliceRepairer(RowIndexer indexer, Rereads rereads, IndexMeters meters, Clock clock) {
    this.indexer = indexer;
    this.rereads = rereads;
    this.meters = meters;
    this.clock = clock;
  }

  /** Repairs the slices, however many rows they have. */
  void repair(List<Slice> slices) {
    repair(new Scope.SliceSet(indexer.table(), slices), rows -> {});
  }

  /** Repairs the small slices, and those wide ones that {@code defer} does not accept. */
  void repairOrDefer(List<Slice> slices, Predicate<List<Slice>> defer) {
    repairOrDefer(new Scope.SliceSet(indexer.table(), slices), defer);
  }

  private void repairOrDefer(Scope.SliceSet scope, Predicate<List<Slice>> defer) {
    long documents = indexer.countDocuments(scope);
    int slices = scope.slices().size();
    if (documents <= Math.max(inlineRowsLeft.get(), (long) SMALL_SLICE_ROWS * slices)) {
      inlineRowsLeft.addAndGet(-documents);
      if (tryRepair(scope, documents + MAX_INLINE_ROWS)) {
        return;
      }
    } else if (slices > 1 && inlineRowsLeft.get() > 0) {
      scope.halves().forEach(half -> repairOrDefer(half, defer));
      return;
    }
    if (!defer.test(scope.slices())) {
      repair(scope, rows -> {});
    }
  }

  /** Returns false, and leaves the repair unfinished, if the scope has more than this many rows. */
  private boolean tryRepair(Scope.SliceSet scope, long maxRows) {
    AtomicLong read = new AtomicLong();
    try {
      repair(
          scope,
          rows -> {
            if (read.addAndGet(rows) > maxRows) {
              throw new TooManyRowsException();
            }
          });
      return true;
    } catch (TooManyRowsException e) {
      return false;
    }
  }

  private void repair(Scope.SliceSet scope, IntConsumer throttle) {
    ScanResult result = indexer.repair(scope, throttle);
    meters.countSliceRows(result.rows());
    if (!result.complete()) {
      rereads.scheduleRereadFromAllReplicas(
          scope.slices().stream().map(slice -> Mark.ofSlice(slice, clock.millis())).toList());
    }
  }
}
