package dev.cqlgate.search;

import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** What searches need from whoever keeps an index up to date. No method blocks. */
public interface IndexFreshness {
  /** Completes once every write that was acknowledged before the call is searchable. */
  CompletableFuture<Void> commit(TableId table, Duration timeout);

  /** A warning for each search while the index is incomplete or stale. */
  Optional<String> searchWarning(TableId table);

  /** Reports a hit whose row is gone or no longer matches, so that it is indexed again. */
  void recheck(TableId table, RowKey key);
}
