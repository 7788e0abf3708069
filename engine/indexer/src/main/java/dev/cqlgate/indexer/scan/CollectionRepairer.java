package dev.cqlgate.indexer.scan;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.indexer.reindex.RowIndexer;
import dev.cqlgate.indexer.reindex.RowIndexers;
import dev.cqlgate.indexer.reindex.ScanResult;
import dev.cqlgate.indexer.reread.Rereads;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;

/** Makes a collection match its table. A build is the same repair, with every row missing. */
@ThreadSafe
public final class CollectionRepairer {
  private final RowIndexers indexers;
  private final ScanExecutor executor;
  private final Rereads rereads;
  private final IndexMeters meters;
  private final Clock clock;

  public CollectionRepairer(
      RowIndexers indexers,
      ScanExecutor executor,
      Rereads rereads,
      IndexMeters meters,
      Clock clock) {
    this.indexers = indexers;
    this.executor = executor;
    this.rereads = rereads;
    this.meters = meters;
    this.clock = clock;
  }

  /**
   * Blocks until the collection is repaired from a token to the ring's end.
   *
   * @param reached is told where to resume, and may throw to end the scan
   */
  void repair(String collection, long firstToken, LongConsumer reached) {
    RowIndexer indexer = indexers.forCollection(collection);
    indexer.prepareRepair();
    AtomicBoolean incomplete = new AtomicBoolean();
    executor.scan(
        firstToken,
        indexer.estimateSize(),
        (interval, throttle) -> {
          // Looked up again, since the schema may change during the scan.
          ScanResult result = indexers.forCollection(collection).repair(interval, throttle);
          meters.countScannedRows(result.rows());
          if (!result.complete() && !incomplete.getAndSet(true)) {
            rereads.scheduleRereadFromAllReplicas(List.of(Mark.everyRow(clock.millis())));
          }
        },
        reached);
  }

  void makeSearchable(String collection) {
    indexers.forCollection(collection).makeSearchable();
  }

  void makeDurable(String collection) {
    indexers.forCollection(collection).makeDurable();
  }
}
