package dev.cqlgate.indexer;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.indexer.IndexStatus.Rejection;
import dev.cqlgate.indexer.catalog.SearchIndex;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.solr.SolrRefusedException;
import dev.cqlgate.indexer.solr.SolrUnavailableException;
import dev.cqlgate.indexer.sync.DirtyMark;
import dev.cqlgate.indexer.sync.PendingWrite;
import dev.cqlgate.indexer.sync.Rejections;
import dev.cqlgate.indexer.sync.SyncContext;
import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.sync.TableSyncs;
import dev.cqlgate.indexer.sync.WriteWatcher;
import dev.cqlgate.indexer.transfer.SolrIndex;
import dev.cqlgate.indexer.work.Chore;
import dev.cqlgate.indexer.work.Waits;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;

/** Answers for an index on behalf of all gateways. */
final class GroupIndexing implements Indexing {
  private static final Duration COUNT_TIMEOUT = Duration.ofSeconds(3);
  private static final int REJECTIONS_SHOWN = 5;

  private final SyncContext context;
  private final TableSyncs tables;
  private final WriteWatcher writes;

  GroupIndexing(SyncContext context, TableSyncs tables, WriteWatcher writes) {
    this.context = context;
    this.tables = tables;
    this.writes = writes;
  }

  @Override
  public CompletableFuture<Void> commit(TableId table, Duration timeout) {
    return CompletableFuture.runAsync(() -> awaitCommit(table, timeout), context.workers());
  }

  private void awaitCommit(TableId id, Duration timeout) {
    TableSync table = find(id);
    Commit commit = new Commit(table, context.catalog(), context.gateways(), () -> view(table));
    CompletableFuture<Void> done = context.workers().until(commit::isDone);
    try {
      if (!Waits.completes(done, timeout)) {
        throw new IndexingException(
            "The search index on %s has not caught up within %s. Indexing goes on, so COMMIT again. Progress: %s"
                .formatted(id, inWords(timeout), asSentence(commit.obstacle())));
      }
    } catch (SolrRefusedException e) {
      throw new IndexingException(
          "Cannot commit the search index on " + id + ". " + Chore.describe(e));
    } catch (CancellationException e) {
      throw new IndexingException(
          "Cannot commit the search index on " + id + ". " + e.getMessage());
    } finally {
      done.cancel(false);
      commit.abandon();
    }
  }

  @Override
  public CompletableFuture<IndexStatus> status(TableId table) {
    return CompletableFuture.supplyAsync(() -> readStatus(find(table)), context.workers());
  }

  private IndexStatus readStatus(TableSync table) {
    GroupView view = view(table);
    SearchIndex index = view.index();
    SolrIndex solr = new SolrIndex(context.backends().solr(), index.serving().collection());
    OptionalLong documents = OptionalLong.empty();
    SolrIndex.Listing rejected = new SolrIndex.Listing(List.of(), 0);
    Optional<String> problem = view.problem();
    try {
      documents = OptionalLong.of(solr.list(DocumentFields.LIVE_FILTER, 0, COUNT_TIMEOUT).total());
      rejected = solr.list(DocumentFields.REJECTED + ":[* TO *]", REJECTIONS_SHOWN, COUNT_TIMEOUT);
    } catch (SolrUnavailableException | SolrRefusedException e) {
      problem = problem.or(() -> Optional.of(Chore.describe(e)));
    }
    List<Rejection> rejections =
        rejected.documents().stream()
            .map(
                standIn ->
                    new Rejection(
                        Rejections.key(index.shape(), standIn.key()),
                        Rejections.reason(index, String.valueOf(standIn.rejection()))))
            .toList();
    return new IndexStatus(
        view.state(),
        view.progress(),
        documents,
        view.waiting(),
        view.lag(),
        rejected.total(),
        rejections,
        problem);
  }

  @Override
  public Optional<String> searchWarning(TableId table) {
    return context
        .catalog()
        .snapshot()
        .find(table)
        .flatMap(
            index -> {
              Backlog own = tables.peek(index).map(TableSync::glance).orElse(Backlog.NONE);
              return new GroupView(index, own, context.gateways().roster().peers()).searchWarning();
            });
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // An announcement never fails.
  public void recheck(TableId table, RowKey key) {
    writes
        .announce(List.of(DirtyMark.of(table, key)), ConsistencyLevel.ALL.getProtocolCode(), 0)
        .thenAccept(write -> write.finish(PendingWrite.Outcome.APPLIED));
  }

  private TableSync find(TableId table) {
    return tables.find(table).orElseThrow(() -> IndexingException.noIndex(table));
  }

  private GroupView view(TableSync table) {
    SearchIndex index = table.index().orElseThrow(() -> IndexingException.noIndex(table.id()));
    return new GroupView(index, table.backlog(), context.gateways().roster().peers());
  }

  private static String inWords(Duration time) {
    return time.toMillisPart() == 0 ? time.toSeconds() + " s" : time.toMillis() + " ms";
  }

  private static String asSentence(String clause) {
    return clause.endsWith(".") ? clause : clause + ".";
  }
}
