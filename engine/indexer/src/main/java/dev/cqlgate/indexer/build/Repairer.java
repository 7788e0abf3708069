package dev.cqlgate.indexer.build;

import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.sync.WriteBarrier;
import dev.cqlgate.indexer.transfer.Ring;
import dev.cqlgate.indexer.transfer.RowIndexer;
import dev.cqlgate.indexer.work.RetryingTask;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;

/** Scans a table whose index may lack writes that no mark in this gateway's journal names. */
public final class Repairer implements RetryingTask.Step {
  private final TableSync table;
  private final Scanner scanner;
  private final WriteBarrier barrier;

  /** The losses that the pass under way makes good. */
  private long covered;

  /** Where that pass resumes after a failure, by collection. */
  private final Map<String, Long> reached = new ConcurrentHashMap<>();

  public Repairer(TableSync table, Scanner scanner, WriteBarrier barrier) {
    this.table = table;
    this.scanner = scanner;
    this.barrier = barrier;
  }

  @Override
  public void run(RetryingTask self) {
    if (table.journal().lossesRepaired() >= covered) {
      // The pass under way, if there is one, has been called off.
      reached.clear();
      table.showRepairProgress(null);
    }
    if (!table.journal().isIncomplete()) {
      return;
    }
    if (reached.isEmpty()) {
      covered = table.journal().losses();
      barrier.await(List.of(table));
    }
    for (RowIndexer copier : table.copiers()) {
      String collection = copier.generation().collection();
      scanner.mend(
          table,
          collection,
          reached.getOrDefault(collection, Ring.FIRST),
          token -> {
            reached.put(collection, token);
            table.showRepairProgress(Ring.shareUpTo(token));
            self.progressed();
            if (table.journal().lossesRepaired() >= covered) {
              throw new CancellationException("The rescan is no longer needed.");
            }
          });
      copier.index().makeSearchable();
    }
    reached.clear();
    table.journal().repaired(covered);
    table.showRepairProgress(null);
    table.meters().rescanned();
    // Losses during the pass need another.
    self.wake();
  }
}
