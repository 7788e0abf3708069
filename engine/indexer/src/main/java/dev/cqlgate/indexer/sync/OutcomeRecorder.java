package dev.cqlgate.indexer.sync;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.expiry.ExpirySweeper;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.indexer.reindex.IndexHandle;
import dev.cqlgate.indexer.reindex.IndexingListener;
import dev.cqlgate.indexer.reindex.RejectionText;
import dev.cqlgate.indexer.reread.Rereads;
import dev.cqlgate.indexer.sentinel.LossDetector;
import dev.cqlgate.types.RowKey;
import java.util.Collection;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Passes the outcomes of reindexing one table's rows to the parts that act on them. */
@ThreadSafe
final class OutcomeRecorder implements IndexingListener {
  private static final Logger LOG = LoggerFactory.getLogger(OutcomeRecorder.class);

  private final IndexHandle index;
  private final Rereads rereads;
  private final LossDetector lossDetector;
  private final ExpirySweeper expirySweeper;
  private final TableBacklog backlog;
  private final IndexMeters meters;
  private final Clock clock;

  OutcomeRecorder(
      IndexHandle index,
      Rereads rereads,
      LossDetector lossDetector,
      ExpirySweeper expirySweeper,
      TableBacklog backlog,
      IndexMeters meters,
      Clock clock) {
    this.index = index;
    this.rereads = rereads;
    this.lossDetector = lossDetector;
    this.expirySweeper = expirySweeper;
    this.backlog = backlog;
    this.meters = meters;
    this.clock = clock;
  }

  @Override
  public void sent(int count, long expirySecond) {
    meters.countDocumentsSent(count);
    lossDetector.recordUpdate();
    expirySweeper.recordExpiry(expirySecond);
  }

  @Override
  public void needsReread(Collection<RowKey> keys) {
    rereads.scheduleReread(marks(keys));
  }

  @Override
  public void readDowngraded(Collection<RowKey> keys) {
    rereads.scheduleRereadFromAllReplicas(marks(keys));
  }

  @Override
  public void unreadable(RowKey key, String reason) {
    rereads.scheduleRereadFromAllReplicas(marks(List.of(key)));
    index
        .current()
        .map(
            current ->
                "The row " + RejectionText.key(current.shape(), key) + " cannot be read: " + reason)
        .ifPresent(
            problem -> {
              if (backlog.showUnreadableRow(problem)) {
                LOG.warn(
                    "Indexing {} goes on without a row, and keeps trying it. {}",
                    index.table(),
                    problem);
              }
            });
  }

  @Override
  public void rejected(RowKey key, String reason) {
    meters.countRejectedRow();
    index
        .current()
        .ifPresent(
            current ->
                LOG.warn(
                    "The row {} of {} cannot be indexed: {}",
                    RejectionText.key(current.shape(), key),
                    index.table(),
                    RejectionText.reason(current, reason)));
  }

  private List<Mark> marks(Collection<RowKey> keys) {
    long nowMillis = clock.millis();
    return keys.stream().map(key -> Mark.of(key, nowMillis)).toList();
  }
}
