package dev.cqlgate.indexer;

import dev.cqlgate.indexer.work.StuckCause;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** What statements and routes may ask of the indexer. No method blocks. */
public interface Indexing {

  /**
   * Completes once any running build or rescan, and every write that any gateway acknowledged
   * before the call, is searchable. Fails with an {@link IndexingException} that gives the progress
   * if that takes longer than the timeout.
   */
  CompletableFuture<Void> commit(TableId table, Duration timeout);

  /** Reads the status, with counts from Solr. Fails only if the table has no index. */
  CompletableFuture<IndexStatus> status(TableId table);

  /**
   * Returns the warning that a search should carry, as during a first build or on a stale index.
   * Cheap.
   */
  Optional<String> searchWarning(TableId table);

  /** Returns for every index what keeps this gateway from updating it, if anything does. Cheap. */
  Map<TableId, Optional<StuckCause>> stuck();

  /** Reindexes the row of a search hit that turned out not to exist in Cassandra. */
  void recheck(TableId table, RowKey key);
}
