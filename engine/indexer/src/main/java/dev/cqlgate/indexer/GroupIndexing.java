package dev.cqlgate.indexer;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.cluster.Group;
import dev.cqlgate.indexer.cluster.GroupBacklog;
import dev.cqlgate.indexer.commit.CommitCoalescer;
import dev.cqlgate.indexer.commit.CommitCoalescer.PendingCommit;
import dev.cqlgate.indexer.commit.NoIndexException;
import dev.cqlgate.indexer.dirty.StaleHitMarker;
import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.sync.TableSyncs;
import dev.cqlgate.indexer.work.Coalescer;
import dev.cqlgate.indexer.work.FailureText;
import dev.cqlgate.indexer.work.StuckCause;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Implements {@link Indexing} for the whole group of gateways, and words its errors for users. */
@ThreadSafe
final class GroupIndexing implements Indexing {
  private final IndexCatalog catalog;
  private final TableSyncs tables;
  private final Group group;
  private final StaleHitMarker staleHits;
  private final CommitCoalescer commits;
  private final Coalescer<TableId, IndexStatus> statusReads;

  GroupIndexing(
      IndexCatalog catalog,
      TableSyncs tables,
      Group group,
      StatusReader statusReader,
      StaleHitMarker staleHits,
      Executor workers) {
    this.catalog = catalog;
    this.tables = tables;
    this.group = group;
    this.staleHits = staleHits;
    this.commits =
        new CommitCoalescer(
            id -> tables.find(id).orElseThrow(() -> new NoIndexException(id)).newCommit(), workers);
    this.statusReads = new Coalescer<>(statusReader::read, workers);
  }

  @Override
  public CompletableFuture<Void> commit(TableId table, Duration timeout) {
    PendingCommit commit = commits.commit(table);
    return commit
        .done()
        .orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS)
        .exceptionally(
            failure -> {
              throw failure instanceof TimeoutException
                  ? timedOut(table, timeout, commit.describeWait().get())
                  : explain(table, failure);
            });
  }

  @Override
  public CompletableFuture<IndexStatus> status(TableId table) {
    return statusReads.request(table);
  }

  @Override
  public Optional<String> searchWarning(TableId table) {
    return catalog.snapshot().find(table).flatMap(this::warningFor);
  }

  @Override
  public Map<TableId, Optional<StuckCause>> stuck() {
    CatalogSnapshot snapshot = catalog.snapshot();
    Optional<StuckCause> catalogCause =
        Optional.of(StuckCause.CATALOG).filter(cause -> catalog.isStoreBehind());
    Map<TableId, Optional<StuckCause>> causes = new TreeMap<>();
    for (SearchIndex index : snapshot.indexes()) {
      causes.put(
          index.table(),
          tables.findStarted(index).flatMap(TableSync::stuckOn).or(() -> catalogCause));
    }
    for (TableId table : snapshot.faults().keySet()) {
      causes.put(table, Optional.of(StuckCause.DEFINITION));
    }
    return causes;
  }

  @Override
  public void recheck(TableId table, RowKey key) {
    staleHits.mark(table, key);
  }

  private Optional<String> warningFor(SearchIndex index) {
    Optional<TableSync> table = tables.findStarted(index);
    Backlog own = table.map(TableSync::approximateBacklog).orElse(Backlog.NONE);
    Optional<String> warning = new GroupBacklog(index, own, group.roster().peers()).searchWarning();
    if (warning.isEmpty() && table.filter(TableSync::isLossPossible).isPresent()) {
      return Optional.of(
          "The search index on "
              + index.table()
              + " may be incomplete: Solr has been away or has changed, and the gateway has yet to check what it holds.");
    }
    return warning;
  }

  private static RuntimeException timedOut(TableId table, Duration timeout, String progress) {
    String time =
        timeout.toMillisPart() == 0 ? timeout.toSeconds() + " s" : timeout.toMillis() + " ms";
    return new IndexingException(
        "The search index on %s has not caught up within %s. Indexing goes on, so COMMIT again. Progress: %s"
            .formatted(table, time, progress.endsWith(".") ? progress : progress + "."));
  }

  private static RuntimeException explain(TableId table, Throwable failure) {
    if (failure instanceof NoIndexException) {
      return IndexingException.noIndex(table);
    }
    if (failure instanceof SolrRefusedException || failure instanceof CancellationException) {
      String reason =
          failure instanceof CancellationException
              ? failure.getMessage()
              : FailureText.describe(failure);
      return new IndexingException("Cannot commit the search index on " + table + ". " + reason);
    }
    return new CompletionException(failure);
  }
}
