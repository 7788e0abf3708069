package dev.cqlgate.indexer.expiry;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.indexer.dirty.WriteTtl;
import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.indexer.rows.ExpiryTable;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Stores the TTLs of writes in the {@link ExpiryTable}, where CQL cannot select them later. */
@ThreadSafe
public final class ExpiryRecorder {
  private final Optional<ExpiryTable> expiryTable;
  private final BooleanSupplier supportsElementTtls;

  /** The table is empty where the service account may not create it. */
  public ExpiryRecorder(Optional<ExpiryTable> expiryTable, BooleanSupplier supportsElementTtls) {
    this.expiryTable = expiryTable;
    this.supportsElementTtls = supportsElementTtls;
  }

  /** Blocks. Call it before the marks' rows are read, since reading a row looks its expiry up. */
  public void record(List<Mark> marks, TableShape table) {
    boolean elementTtls = supportsElementTtls.getAsBoolean();
    List<ExpiryTable.Window> windows = new ArrayList<>();
    for (Mark mark : marks) {
      WriteTtl ttl = mark.ttl();
      if (ttl != null
          && (ttl.target() == WriteTtl.Target.ROW || !elementTtls)
          && mark.fits(table)) {
        mark.expiryWindows()
            .forEach(start -> windows.add(new ExpiryTable.Window(mark.prefix(), start)));
      }
    }
    if (!windows.isEmpty()) {
      expiryTable.ifPresent(expiries -> expiries.save(table, windows));
    }
  }
}
