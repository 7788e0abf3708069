package dev.cqlgate.indexer.verify;

import dev.cqlgate.indexer.build.RingScan;
import dev.cqlgate.indexer.build.Scanner;
import dev.cqlgate.indexer.sync.Rejections;
import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.transfer.Inspector;
import dev.cqlgate.indexer.transfer.Inspector.Fault;
import dev.cqlgate.indexer.transfer.Inspector.Mismatch;
import dev.cqlgate.indexer.transfer.Ring;
import dev.cqlgate.indexer.transfer.RowIndexer;
import dev.cqlgate.indexer.transfer.Scanned;
import dev.cqlgate.indexer.transfer.Scope;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * One comparison of a collection with its table.
 *
 * <p>A write that is on its way to Solr looks just like drift. So a mismatch counts only if it is
 * still the same after every gateway has indexed the writes that it had when it was noticed.
 */
final class Verification {
  private static final int MISMATCHES_PER_CHECK = 2000;

  private final TableSync table;
  private final String collection;
  private final boolean repair;
  private final Runnable awaitWrites;
  private Findings findings = Findings.NONE;

  Verification(TableSync table, String collection, boolean repair, Runnable awaitWrites) {
    this.table = table;
    this.collection = collection;
    this.repair = repair;
    this.awaitWrites = awaitWrites;
  }

  /**
   * Blocks until the ring's end. {@code reached} is told where to resume, and may throw to stop.
   */
  Findings run(Scanner scanner, long firstToken, LongConsumer reached) {
    RowIndexer copier = table.copier(collection);
    copier.index().makeSearchable();
    new RingScan(firstToken, copier.estimateSize())
        .run(
            scanner.crew(),
            slice -> inspect(slice, scanner),
            token -> {
              advance(token);
              reached.accept(token);
            });
    if (repair) {
      copier.index().makeSearchable();
    }
    return findings();
  }

  synchronized Findings findings() {
    return findings;
  }

  private synchronized void advance(long token) {
    findings = findings.at(Ring.shareUpTo(token));
  }

  private void inspect(Scope.Tokens slice, Scanner scanner) {
    Set<Mismatch> suspects = new HashSet<>();
    Scanned scanned =
        inspector()
            .inspect(
                slice,
                scanner.throttle(),
                mismatches -> {
                  suspects.addAll(mismatches);
                  if (suspects.size() >= MISMATCHES_PER_CHECK) {
                    confirm(suspects);
                  }
                });
    confirm(suspects);
    table.meters().scanned(scanned.rows());
    synchronized (this) {
      findings = findings.plusRows(scanned.rows(), scanned.whole());
    }
  }

  /** Counts and mends those that are real, and empties the set. */
  private void confirm(Set<Mismatch> suspects) {
    if (suspects.isEmpty()) {
      return;
    }
    awaitWrites.run();
    List<Mismatch> confirmed =
        inspector().examine(keys(List.copyOf(suspects))).stream()
            .filter(suspects::contains)
            .toList();
    suspects.clear();
    if (repair) {
      // Rejected rows too: Solr may take them by now.
      table.refresh(keys(confirmed));
      table
          .meters()
          .repairedDrift(
              (int) confirmed.stream().filter(each -> each.fault() != Fault.REJECTED).count());
    }
    count(confirmed, table.copier(collection).generation().schema().table());
  }

  private synchronized void count(List<Mismatch> confirmed, TableShape shape) {
    for (Mismatch mismatch : confirmed) {
      findings = findings.plus(mismatch.fault(), repair);
      if (findings.wantsExamples()) {
        String fault = mismatch.fault().name().toLowerCase(Locale.ROOT);
        findings = findings.plusExample(fault + ": " + Rejections.key(shape, mismatch.key()));
      }
    }
  }

  private Inspector inspector() {
    return table.copier(collection).inspector();
  }

  private static List<RowKey> keys(List<Mismatch> mismatches) {
    return mismatches.stream().map(Mismatch::key).distinct().toList();
  }
}
