package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.transfer.ExpiryTable;
import dev.cqlgate.indexer.transfer.RowCopier;
import dev.cqlgate.indexer.transfer.Scope;
import dev.cqlgate.indexer.work.Crew;
import dev.cqlgate.indexer.work.Throttle;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Brings the rows that some marks name up to date in every collection of their index. */
final class MarkWork {
  private static final int ROWS_PER_RUN = 1000;
  private static final int PREFIXES_PER_RUN = 200;
  private static final Throttle UNTHROTTLED = new Throttle(0);

  private final TableSync table;
  private final RowCopier.Backends backends;
  private final Crew crew;

  MarkWork(TableSync table, RowCopier.Backends backends, Crew crew) {
    this.table = table;
    this.backends = backends;
    this.crew = crew;
  }

  void apply(List<Mark> marks) {
    List<RowCopier> copiers = table.copiers();
    if (copiers.isEmpty()) {
      return;
    }
    Batch batch = Batch.of(marks, shape(copiers.get(0)));
    saveExpiries(marks, shape(copiers.get(0)));
    for (RowCopier copier : copiers) {
      inRuns(batch.rows(), ROWS_PER_RUN, copier::copy);
      if (!batch.prefixes().isEmpty()) {
        copier.prepareToMend();
        inRuns(batch.prefixes(), PREFIXES_PER_RUN, prefixes -> mend(copier, prefixes));
      }
    }
    if (batch.wholeTable()) {
      table.journal().markIncomplete();
    }
  }

  /**
   * For writes that may have landed at any time until now, which is when their TTLs would start.
   */
  void applyAgain(List<Mark> marks) {
    apply(marks.stream().map(Mark::renewed).toList());
  }

  /** Must come before the rows are read, since reading a row looks its expiry up. */
  private void saveExpiries(List<Mark> marks, TableShape shape) {
    boolean elementTtlsShown = backends.showsElementTtls();
    List<ExpiryTable.Entry> entries = new ArrayList<>();
    for (Mark mark : marks) {
      WriteTtl ttl = mark.ttl();
      RowKey key = mark.prefix();
      if (ttl != null
          && (ttl.target() == WriteTtl.Target.ROW || !elementTtlsShown)
          && (key == null || Batch.fits(key, shape))) {
        mark.expiryWindows().forEach(start -> entries.add(new ExpiryTable.Entry(key, start)));
      }
    }
    if (!entries.isEmpty()) {
      backends.expiries().ifPresent(expiries -> expiries.save(shape, entries));
    }
  }

  private void mend(RowCopier copier, List<RowKey> prefixes) {
    if (!copier.mend(new Scope.Prefixes(prefixes), UNTHROTTLED).whole()) {
      table.awaitReplicas(prefixes);
    }
  }

  private void inRuns(List<RowKey> keys, int longest, Consumer<List<RowKey>> action) {
    List<List<RowKey>> runs = Batch.runs(keys, longest);
    crew.forEach(runs.iterator(), runs.size(), action);
  }

  private static TableShape shape(RowCopier copier) {
    return copier.generation().schema().table();
  }
}
