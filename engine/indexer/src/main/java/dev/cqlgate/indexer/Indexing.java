package dev.cqlgate.indexer;

import dev.cqlgate.indexer.work.StuckCause;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** What statements may ask of the indexer. No method blocks. */
public interface Indexing {

  /**
   * Completes once any running build or repair, and every write that any gateway acknowledged
   * before the call, is searchable. Fails with an {@link IndexingException} that gives the progress
   * if that takes longer than the timeout.
   */
  CompletableFuture<Void> commit(TableId table, Duration timeout);

  /** Asks Solr for its counts. Fails only if the table has no index. */
  CompletableFuture<IndexStatus> status(TableId table);

  /** The warning that a search should carry: during a first build, or on a stale index. Cheap. */
  Optional<String> searchWarning(TableId table);

  /** For every index, what keeps this gateway from keeping it in step, if anything does. Cheap. */
  Map<TableId, Optional<StuckCause>> stuck();

  /** Reads a row again and mends its document: for a hit whose row turned out to be gone. */
  void recheck(TableId table, RowKey key);
}
