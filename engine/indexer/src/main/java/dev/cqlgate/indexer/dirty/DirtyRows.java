package dev.cqlgate.indexer.dirty;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.google.errorprone.annotations.ThreadSafe;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Takes the marks of rows that must be indexed again, from any source, and journals them.
 *
 * <p>No method blocks. Futures complete on the journal's thread, which must not be blocked, and
 * never fail: where marks cannot be journalled, the table is rescanned instead.
 */
@ThreadSafe
public interface DirtyRows {
  /**
   * Journals the marks of a write that has not been sent yet. Send it only once the future has
   * completed. Its rows are read after {@link PendingWrite#finish}.
   *
   * @param requestBytes the size of the request, as a hint at the size of its rows
   */
  CompletableFuture<PendingWrite> beginWrite(
      List<DirtyMark> marks, ConsistencyLevel consistency, int requestBytes);

  /** Journals the marks of changes that Cassandra has applied already. */
  default CompletableFuture<Void> append(List<DirtyMark> marks) {
    return beginWrite(marks, ConsistencyLevel.ALL, 0)
        .thenAccept(write -> write.finish(PendingWrite.Outcome.APPLIED));
  }
}
