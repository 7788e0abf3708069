package dev.cqlgate.indexer.verify;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.indexer.commit.CommitBarrier;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.queue.ReindexQueue;
import dev.cqlgate.indexer.reindex.IndexHandle;
import dev.cqlgate.indexer.reindex.RowIndexers;
import dev.cqlgate.indexer.work.Waiter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Creates the verifications of one table's index. */
@ThreadSafe
public final class TableVerifier {
  private static final Duration WAIT_TIMEOUT = Duration.ofSeconds(60);

  private final IndexHandle index;
  private final RowIndexers indexers;
  private final ReindexQueue reindexQueue;
  private final Supplier<CommitBarrier> barriers;
  private final Waiter waiter;
  private final IndexMeters meters;

  /** The waiter must be woken by the changes of the table's tasks, the group and the catalog. */
  public TableVerifier(
      IndexHandle index,
      RowIndexers indexers,
      ReindexQueue reindexQueue,
      Supplier<CommitBarrier> barriers,
      Waiter waiter,
      IndexMeters meters) {
    this.index = index;
    this.indexers = indexers;
    this.reindexQueue = reindexQueue;
    this.barriers = barriers;
    this.waiter = waiter;
    this.meters = meters;
  }

  /** Blocks until the index's first build has ended. */
  void awaitFirstBuild() {
    await(
        () -> currentIndex().serving().build().isEmpty(), () -> "its first build is still running");
  }

  /** Creates a verification of the collection that serves searches now. */
  Verification newVerification(boolean repair) {
    String collection = currentIndex().serving().collection();
    return new Verification(collection, repair, indexers, reindexQueue, this::awaitWrites, meters);
  }

  private void awaitWrites() {
    CommitBarrier barrier = barriers.get();
    try {
      await(barrier::isReached, barrier::describeWait);
    } finally {
      barrier.abandon();
    }
  }

  private void await(BooleanSupplier condition, Supplier<String> describeWait) {
    CompletableFuture<Void> waiting = waiter.until(condition);
    try {
      if (!Blocking.completes(waiting, WAIT_TIMEOUT)) {
        throw new VerifyException(
            "The index has not caught up in %d s, so try again later: %s"
                .formatted(WAIT_TIMEOUT.toSeconds(), describeWait.get()));
      }
    } finally {
      waiting.cancel(false);
    }
  }

  private SearchIndex currentIndex() {
    return index.current().orElseThrow(() -> VerifyException.noIndex(index.table()));
  }
}
