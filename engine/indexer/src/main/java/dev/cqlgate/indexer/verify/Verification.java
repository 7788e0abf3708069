package dev.cqlgate.indexer.verify;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.queue.ReindexQueue;
import dev.cqlgate.indexer.reindex.Inspector.Mismatch;
import dev.cqlgate.indexer.reindex.Inspector.MismatchKind;
import dev.cqlgate.indexer.reindex.RejectionText;
import dev.cqlgate.indexer.reindex.RowIndexer;
import dev.cqlgate.indexer.reindex.RowIndexers;
import dev.cqlgate.indexer.reindex.ScanResult;
import dev.cqlgate.indexer.rows.Ring;
import dev.cqlgate.indexer.rows.Scope;
import dev.cqlgate.indexer.scan.ScanExecutor;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;

/**
 * One comparison of a collection with its table.
 *
 * <p>A write that is on its way to Solr looks just like drift. So a mismatch counts only if it is
 * unchanged after every gateway has indexed the writes that it had when the mismatch was found.
 */
@ThreadSafe
final class Verification {
  private static final int MISMATCHES_PER_CHECK = 2000;

  private final String collection;
  private final boolean repair;
  private final RowIndexers indexers;
  private final ReindexQueue reindexQueue;
  private final Runnable awaitWrites;
  private final IndexMeters meters;

  @GuardedBy("this")
  private Findings findings = Findings.NONE;

  Verification(
      String collection,
      boolean repair,
      RowIndexers indexers,
      ReindexQueue reindexQueue,
      Runnable awaitWrites,
      IndexMeters meters) {
    this.collection = collection;
    this.repair = repair;
    this.indexers = indexers;
    this.reindexQueue = reindexQueue;
    this.awaitWrites = awaitWrites;
    this.meters = meters;
  }

  /**
   * Blocks until the ring has been compared from a token to its end.
   *
   * @param reached is told where to resume, and may throw to stop
   */
  Findings run(ScanExecutor executor, long firstToken, LongConsumer reached) {
    RowIndexer indexer = indexers.forCollection(collection);
    indexer.makeSearchable();
    executor.scan(
        firstToken,
        indexer.estimateSize(),
        this::inspect,
        token -> {
          advance(token);
          reached.accept(token);
        });
    if (repair) {
      indexer.makeSearchable();
    }
    return findings();
  }

  synchronized Findings findings() {
    return findings;
  }

  private synchronized void advance(long token) {
    findings = findings.at(Ring.fractionUpTo(token));
  }

  private void inspect(Scope.TokenInterval interval, IntConsumer throttle) {
    Set<Mismatch> suspects = new HashSet<>();
    ScanResult result =
        indexers
            .inspector(collection)
            .inspect(
                interval,
                throttle,
                mismatches -> {
                  suspects.addAll(mismatches);
                  if (suspects.size() >= MISMATCHES_PER_CHECK) {
                    confirm(suspects);
                  }
                });
    confirm(suspects);
    meters.countScannedRows(result.rows());
    synchronized (this) {
      findings = findings.plusRows(result.rows(), result.complete());
    }
  }

  /** Counts the mismatches that persist, repairs them if asked to, and empties the set. */
  private void confirm(Set<Mismatch> suspects) {
    if (suspects.isEmpty()) {
      return;
    }
    awaitWrites.run();
    List<Mismatch> confirmed =
        indexers.inspector(collection).examine(keys(suspects)).stream()
            .filter(suspects::contains)
            .toList();
    suspects.clear();
    if (repair) {
      // Rejected rows are reindexed too, since Solr may accept them by now.
      reindexQueue.reindex(keys(confirmed));
      meters.countRepairedDrift(
          (int) confirmed.stream().filter(each -> each.kind() != MismatchKind.REJECTED).count());
    }
    count(confirmed, indexers.forCollection(collection).table());
  }

  private synchronized void count(List<Mismatch> confirmed, TableShape table) {
    for (Mismatch mismatch : confirmed) {
      findings = findings.plus(mismatch.kind(), repair);
      if (findings.wantsExamples()) {
        String kind = mismatch.kind().name().toLowerCase(Locale.ROOT);
        findings = findings.plusExample(kind + ": " + RejectionText.key(table, mismatch.key()));
      }
    }
  }

  private static List<RowKey> keys(Collection<Mismatch> mismatches) {
    return mismatches.stream().map(Mismatch::key).distinct().toList();
  }
}
