package dev.cqlgate.indexer.sync;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Is told of each write to an indexed table, before and after. Safe to call on an event loop. */
public interface WriteWatcher {

  /**
   * Records the marks of a write. Forward the write only once the future has completed.
   *
   * @param consistency the write's consistency level, as its protocol code
   * @param requestBytes the size of the request, which hints at the size of its rows
   * @return never fails; completes on a thread that must not be blocked
   */
  CompletableFuture<PendingWrite> announce(
      List<DirtyMark> marks, int consistency, int requestBytes);
}
