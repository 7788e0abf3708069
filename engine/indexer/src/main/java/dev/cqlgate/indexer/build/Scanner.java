package dev.cqlgate.indexer.build;

import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.transfer.RowIndexer;
import dev.cqlgate.indexer.transfer.Scanned;
import dev.cqlgate.indexer.work.BoundedExecutor;
import dev.cqlgate.indexer.work.RateLimiter;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;

/** The threads and the rate that all scans of one kind share. */
public record Scanner(BoundedExecutor crew, RateLimiter throttle) {

  /**
   * Makes a collection match its table from a token on. An empty collection is no special case: all
   * its rows are missing.
   *
   * @param reached is told where to resume, and may throw to end the scan
   */
  void mend(TableSync table, String collection, long firstToken, LongConsumer reached) {
    RowIndexer copier = table.copier(collection);
    copier.prepareToMend();
    AtomicBoolean lackedReplica = new AtomicBoolean();
    new RingScan(firstToken, copier.estimateSize())
        .run(
            crew,
            slice -> {
              Scanned scanned = table.copier(collection).mend(slice, throttle::admit);
              table.meters().scanned(scanned.rows());
              if (!scanned.whole() && !lackedReplica.getAndSet(true)) {
                table.rescanWithAllReplicas();
              }
            },
            reached);
  }
}
