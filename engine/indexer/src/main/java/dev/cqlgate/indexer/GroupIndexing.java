package dev.cqlgate.indexer;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.IndexStatus.Rejection;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.dirty.DirtyRows;
import dev.cqlgate.indexer.sync.Rejections;
import dev.cqlgate.indexer.sync.SyncContext;
import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.sync.TableSyncs;
import dev.cqlgate.indexer.transfer.SolrIndex;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.StuckCause;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.solr.SolrUnavailableException;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Answers for an index on behalf of all gateways. */
final class GroupIndexing implements Indexing {
  private static final Duration COUNT_TIMEOUT = Duration.ofSeconds(3);
  private static final int REJECTIONS_SHOWN = 5;

  private final SyncContext context;
  private final TableSyncs tables;
  private final Commits commits;
  private final Rechecks rechecks;

  GroupIndexing(SyncContext context, TableSyncs tables, DirtyRows writes) {
    this.context = context;
    this.tables = tables;
    this.commits = new Commits(this::newCommit, context.workers());
    this.rechecks = new Rechecks(writes, System::nanoTime);
  }

  @Override
  public CompletableFuture<Void> commit(TableId table, Duration timeout) {
    return commits.commit(table, timeout);
  }

  private Commit newCommit(TableId id) {
    TableSync table = find(id);
    return new Commit(table, context.catalog(), context.gateways(), () -> view(table));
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
      problem = problem.or(() -> Optional.of(RetryingTask.describe(e)));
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
              Optional<TableSync> sync = tables.peek(index);
              return new GroupView(
                      index,
                      sync.map(TableSync::glance).orElse(Backlog.NONE),
                      context.gateways().roster().peers())
                  .searchWarning()
                  .or(
                      () ->
                          sync.filter(found -> found.lossCheck().isInDoubt())
                              .map(
                                  found ->
                                      "The search index on "
                                          + table
                                          + " may be incomplete: Solr has been away or has changed, and the gateway has yet to check what it holds."));
            });
  }

  @Override
  public Map<TableId, Optional<StuckCause>> stuck() {
    CatalogSnapshot snapshot = context.catalog().snapshot();
    Optional<StuckCause> catalog =
        Optional.of(StuckCause.CATALOG).filter(cause -> context.catalog().isStoreBehind());
    Map<TableId, Optional<StuckCause>> causes = new TreeMap<>();
    snapshot
        .indexes()
        .forEach(
            index ->
                causes.put(
                    index.table(),
                    tables.peek(index).flatMap(TableSync::stuckOn).or(() -> catalog)));
    snapshot
        .faults()
        .keySet()
        .forEach(table -> causes.put(table, Optional.of(StuckCause.DEFINITION)));
    return causes;
  }

  @Override
  public void recheck(TableId table, RowKey key) {
    rechecks.add(table, key);
  }

  private TableSync find(TableId table) {
    return tables.find(table).orElseThrow(() -> IndexingException.noIndex(table));
  }

  private GroupView view(TableSync table) {
    SearchIndex index = table.index().orElseThrow(() -> IndexingException.noIndex(table.id()));
    return new GroupView(index, table.backlog(), context.gateways().roster().peers());
  }
}
