package dev.cqlgate.indexer.batch;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.ReplicaState;
import dev.cqlgate.indexer.expiry.ExpiryRecorder;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.reindex.RowIndexers;
import dev.cqlgate.indexer.reread.Rereads;
import dev.cqlgate.indexer.work.BoundedExecutor;
import java.util.concurrent.Executor;

/** Creates the {@link MarkProcessor} of each index. All share the same limits on threads. */
@ThreadSafe
public final class MarkProcessorFactory {
  private final ExpiryRecorder expiries;
  private final ReplicaState solrReplicas;
  private final Clock clock;

  /** Scans have an executor of their own, so that they cannot starve writes. */
  private final BoundedExecutor executor;

  /** For slices of any size, which must not take the threads of the usual batches. */
  private final BoundedExecutor wideSliceExecutor;

  public MarkProcessorFactory(
      ExpiryRecorder expiries,
      ReplicaState solrReplicas,
      Executor workers,
      int threads,
      Clock clock) {
    this.expiries = expiries;
    this.solrReplicas = solrReplicas;
    this.clock = clock;
    this.executor = new BoundedExecutor(workers, threads);
    this.wideSliceExecutor = new BoundedExecutor(workers, 1);
  }

  /**
   * Creates a processor.
   *
   * @param requireRescan is run for a batch that marks the whole table
   */
  public MarkProcessor create(
      RowIndexers indexers, Rereads rereads, Runnable requireRescan, IndexMeters meters) {
    return new MarkProcessor(
        indexers,
        rereads,
        requireRescan,
        meters,
        expiries,
        solrReplicas,
        executor,
        wideSliceExecutor,
        clock);
  }
}
