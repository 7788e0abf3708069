package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.dirty.WriteTtl;
import dev.cqlgate.indexer.transfer.ExpiryTable;
import dev.cqlgate.indexer.transfer.RowIndexer;
import dev.cqlgate.indexer.transfer.Scanned;
import dev.cqlgate.indexer.transfer.Scope;
import dev.cqlgate.indexer.work.BoundedExecutor;
import dev.cqlgate.solr.SolrReplicas;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.Slice;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Brings the rows that some marks name up to date in every collection of their index. */
final class MarkProcessor {
  private static final int ROWS_PER_RUN = 1000;
  private static final int SLICES_PER_RUN = 200;

  /** Slices with more rows than this, together, would delay the marks behind them. */
  private static final int WIDE_ROWS = 2000;

  /** Once a batch has had that many, only slices of about this size are still done at once. */
  private static final int NARROW_ROWS = 10;

  private final TableSync table;
  private final SyncContext context;

  /** Ends the work on slices that have far more rows than documents, as during a build. */
  private static final class WideException extends RuntimeException {
    WideException() {
      super(null, null, false, false);
    }
  }

  MarkProcessor(TableSync table, SyncContext context) {
    this.table = table;
    this.context = context;
  }

  /** Does all the work, however long it takes. */
  void apply(List<Mark> marks) {
    apply(
        marks,
        (copier, slices) ->
            inRuns(
                context.wideCrew(),
                slices,
                SLICES_PER_RUN,
                run -> mend(copier, scope(copier, run), rows -> {})));
  }

  /**
   * For writes that may have landed at any time until now, which is when their TTLs would start.
   */
  void applyAgain(List<Mark> marks) {
    apply(marks.stream().map(Mark::renewed).toList());
  }

  /**
   * Leaves the wide slices to another thread.
   *
   * @param later says whether it has taken them
   */
  void applyQuickly(List<Mark> marks, Predicate<List<Slice>> later) {
    apply(
        marks,
        (copier, slices) -> {
          AtomicLong allowance = new AtomicLong(WIDE_ROWS);
          inRuns(
              context.crew(),
              slices,
              SLICES_PER_RUN,
              run -> mendIfNarrow(copier, scope(copier, run), allowance, later));
        });
  }

  private void apply(List<Mark> marks, BiConsumer<RowIndexer, List<Slice>> sliceWork) {
    List<RowIndexer> copiers = table.copiers();
    if (copiers.isEmpty()) {
      return;
    }
    long start = System.nanoTime();
    MarkBatch batch = MarkBatch.of(marks, shape(copiers.get(0)));
    saveExpiries(marks, shape(copiers.get(0)));
    copiers.forEach(copier -> inRuns(context.crew(), batch.rows(), ROWS_PER_RUN, copier::copy));
    if (!batch.slices().isEmpty()) {
      for (RowIndexer copier : copiers) {
        copier.prepareToMend();
        sliceWork.accept(copier, batch.slices());
      }
    }
    if (batch.wholeTable()) {
      table.journal().markIncomplete();
    }
    SolrReplicas replicas = context.backends().solr().replicas();
    if (copiers.stream()
        .anyMatch(copier -> replicas.wasDegradedSince(copier.generation().collection(), start))) {
      table
          .secondLooks()
          .awaitSolrReplicas(
              Stream.concat(
                      batch.rows().stream().map(Mark::of),
                      batch.slices().stream().map(Mark::ofSlice))
                  .toList());
    }
  }

  /** Must come before the rows are read, since reading a row looks its expiry up. */
  private void saveExpiries(List<Mark> marks, TableShape shape) {
    boolean elementTtlsShown = context.backends().showsElementTtls();
    List<ExpiryTable.Entry> entries = new ArrayList<>();
    for (Mark mark : marks) {
      WriteTtl ttl = mark.ttl();
      RowKey key = mark.prefix();
      if (ttl != null
          && (ttl.target() == WriteTtl.Target.ROW || !elementTtlsShown)
          && (key == null || MarkBatch.fits(key, shape))) {
        mark.expiryWindows().forEach(start -> entries.add(new ExpiryTable.Entry(key, start)));
      }
    }
    if (!entries.isEmpty()) {
      context.backends().expiries().ifPresent(expiries -> expiries.save(shape, entries));
    }
  }

  private void mendIfNarrow(
      RowIndexer copier, Scope.Slices scope, AtomicLong allowance, Predicate<List<Slice>> later) {
    long documents = copier.countDocuments(scope);
    boolean narrow =
        documents <= Math.max(allowance.get(), (long) NARROW_ROWS * scope.slices().size());
    if (narrow) {
      allowance.addAndGet(-documents);
      if (mendWithin(copier, scope, documents + WIDE_ROWS)) {
        return;
      }
    } else if (scope.slices().size() > 1 && allowance.get() > 0) {
      scope.halves().forEach(half -> mendIfNarrow(copier, half, allowance, later));
      return;
    }
    if (!later.test(scope.slices())) {
      mend(copier, scope, rows -> {});
    }
  }

  /** Whether the scope had no more rows than this, and so is mended. */
  private boolean mendWithin(RowIndexer copier, Scope.Slices scope, long mostRows) {
    AtomicLong read = new AtomicLong();
    try {
      mend(
          copier,
          scope,
          rows -> {
            if (read.addAndGet(rows) > mostRows) {
              throw new WideException();
            }
          });
      return true;
    } catch (WideException e) {
      return false;
    }
  }

  private void mend(RowIndexer copier, Scope.Slices scope, IntConsumer throttle) {
    Scanned scanned = copier.mend(scope, throttle);
    table.meters().sliceRows.increment((double) scanned.rows());
    if (!scanned.whole()) {
      table.secondLooks().awaitReplicas(scope.slices().stream().map(Mark::ofSlice).toList());
    }
  }

  private static <T> void inRuns(
      BoundedExecutor crew, List<T> items, int longest, Consumer<List<T>> action) {
    List<List<T>> runs = MarkBatch.runs(items, longest);
    crew.forEach(runs.iterator(), runs.size(), action);
  }

  private static Scope.Slices scope(RowIndexer copier, List<Slice> slices) {
    return new Scope.Slices(shape(copier), slices);
  }

  private static TableShape shape(RowIndexer copier) {
    return copier.generation().schema().table();
  }
}
