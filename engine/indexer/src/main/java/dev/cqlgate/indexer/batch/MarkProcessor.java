package dev.cqlgate.indexer.batch;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.ReplicaState;
import dev.cqlgate.indexer.expiry.ExpiryRecorder;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.indexer.reindex.RowIndexer;
import dev.cqlgate.indexer.reindex.RowIndexers;
import dev.cqlgate.indexer.reread.Rereads;
import dev.cqlgate.indexer.work.BoundedExecutor;
import dev.cqlgate.types.Slice;
import dev.cqlgate.types.TableShape;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reindexes the rows that a batch of marks names, in every collection of their index. Blocks. */
@ThreadSafe
public final class MarkProcessor {
  private static final Logger LOG = LoggerFactory.getLogger(MarkProcessor.class);
  private static final int ROWS_PER_CHUNK = 1000;
  private static final int SLICES_PER_CHUNK = 200;

  private final RowIndexers indexers;
  private final Rereads rereads;
  private final Runnable requireRescan;
  private final IndexMeters meters;
  private final ExpiryRecorder expiries;
  private final ReplicaState solrReplicas;
  private final BoundedExecutor executor;
  private final BoundedExecutor wideSliceExecutor;
  private final Clock clock;

  MarkProcessor(
      RowIndexers indexers,
      Rereads rereads,
      Runnable requireRescan,
      IndexMeters meters,
      ExpiryRecorder expiries,
      ReplicaState solrReplicas,
      BoundedExecutor executor,
      BoundedExecutor wideSliceExecutor,
      Clock clock) {
    this.indexers = indexers;
    this.rereads = rereads;
    this.requireRescan = requireRescan;
    this.meters = meters;
    this.expiries = expiries;
    this.solrReplicas = solrReplicas;
    this.executor = executor;
    this.wideSliceExecutor = wideSliceExecutor;
    this.clock = clock;
  }

  /** Processes the marks, however wide their slices are. */
  public void process(List<Mark> marks) {
    process(marks, wideSliceExecutor, SliceRepairer::repair);
  }

  /** Processes the marks of writes that may have landed only now, and started their TTLs then. */
  public void processReread(List<Mark> marks) {
    long nowMillis = clock.millis();
    process(marks.stream().map(mark -> mark.madeAt(nowMillis)).toList());
  }

  /**
   * Processes the marks, but offers wide slices to another task.
   *
   * @param defer returns whether it has accepted the slices
   */
  public void processOrDefer(List<Mark> marks, Predicate<List<Slice>> defer) {
    process(marks, executor, (repairer, slices) -> repairer.repairOrDefer(slices, defer));
  }

  private void process(
      List<Mark> marks,
      BoundedExecutor sliceExecutor,
      BiConsumer<SliceRepairer, List<Slice>> sliceAction) {
    List<RowIndexer> targets = indexers.all();
    if (targets.isEmpty()) {
      return;
    }
    long startNanos = clock.nanoTime();
    TableShape table = targets.get(0).table();
    MarkBatch batch = MarkBatch.of(marks, table);
    try {
      expiries.record(marks, table);
      targets.forEach(target -> inChunks(executor, batch.rows(), ROWS_PER_CHUNK, target::reindex));
      if (!batch.slices().isEmpty()) {
        for (RowIndexer target : targets) {
          target.prepareRepair();
          SliceRepairer repairer = new SliceRepairer(target, rereads, meters, clock);
          inChunks(
              sliceExecutor,
              batch.slices(),
              SLICES_PER_CHUNK,
              chunk -> sliceAction.accept(repairer, chunk));
        }
      }
    } catch (RuntimeException e) {
      // The exception's message may quote a key or a value.
      trace(table, marks, batch, startNanos, "failed with " + e.getClass().getSimpleName());
      throw e;
    }
    if (batch.wholeTable()) {
      requireRescan.run();
    }
    boolean degraded =
        targets.stream()
            .anyMatch(target -> solrReplicas.wasDegradedSince(target.collection(), startNanos));
    if (degraded) {
      rereads.scheduleRereadAfterSolrRecovery(batch.toMarks(clock.millis()));
    }
    trace(
        table,
        marks,
        batch,
        startNanos,
        degraded ? "processed, to be reread once Solr recovers" : "processed");
  }

  private void trace(
      TableShape table, List<Mark> marks, MarkBatch batch, long startNanos, String outcome) {
    if (LOG.isTraceEnabled()) {
      LOG.trace(
          "[{}] Batch of {} marks ({} rows, {} slices, whole table: {}), {} ms: {}",
          table.id(),
          marks.size(),
          batch.rows().size(),
          batch.slices().size(),
          batch.wholeTable(),
          TimeUnit.NANOSECONDS.toMillis(clock.nanoTime() - startNanos),
          outcome);
    }
  }

  private static <T> void inChunks(
      BoundedExecutor threads, List<T> items, int maxSize, Consumer<List<T>> action) {
    List<List<T>> chunks = MarkBatch.chunks(items, maxSize);
    threads.forEach(chunks.iterator(), chunks.size(), action);
  }
}
