package dev.cqlgate.indexer.rows;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.types.RowKey;
import java.util.Collection;
import java.util.List;

/** Reads the rows of one table, with the columns of one index schema. Every method blocks. */
@ThreadSafe
public interface RowSource {
  /** Receives the rows of a scan, on the thread that scans. */
  interface RowVisitor {
    void rows(List<TableRow> page);

    /** Receives the key of a row that is too large for a scan, and must be read by its key. */
    void largeRow(RowKey key);
  }

  /** Reads rows by key. Call it only within {@link FetchSize#split}, which handles an overflow. */
  ReadResult read(Collection<RowKey> keys);

  /**
   * Passes the scope's rows to the visitor, a page at a time.
   *
   * @return false if some were read without a replica
   */
  boolean scan(Scope scope, RowVisitor visitor);

  /** Returns a rough count of the table's rows. */
  long estimateRows();
}
