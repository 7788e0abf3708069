package dev.cqlgate.indexer;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.IndexStatus.Rejection;
import dev.cqlgate.indexer.IndexStatus.State;
import dev.cqlgate.indexer.cluster.Group;
import dev.cqlgate.indexer.cluster.GroupBacklog;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.reindex.RejectionText;
import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.sync.TableSyncs;
import dev.cqlgate.indexer.work.FailureText;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.solr.SolrUnavailableException;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/** Builds the status of an index from the backlogs of all gateways and from Solr's counts. */
@ThreadSafe
final class StatusReader {
  private static final Duration COUNT_TIMEOUT = Duration.ofSeconds(3);
  private static final int MAX_REJECTIONS = 5;

  private final TableSyncs tables;
  private final Group group;
  private final Function<String, SolrIndex> solrIndexes;

  StatusReader(TableSyncs tables, Group group, Function<String, SolrIndex> solrIndexes) {
    this.tables = tables;
    this.group = group;
    this.solrIndexes = solrIndexes;
  }

  /** Blocks. */
  IndexStatus read(TableId id) {
    TableSync table = tables.find(id).orElseThrow(() -> IndexingException.noIndex(id));
    SearchIndex index = table.currentIndex().orElseThrow(() -> IndexingException.noIndex(id));
    GroupBacklog backlog = new GroupBacklog(index, table.backlog(), group.roster().peers());
    SolrIndex solr = solrIndexes.apply(index.serving().collection());
    OptionalLong documents = OptionalLong.empty();
    SolrIndex.Listing rejected = new SolrIndex.Listing(List.of(), 0);
    Optional<String> problem = backlog.problem();
    try {
      documents = OptionalLong.of(solr.list(DocumentFields.LIVE_FILTER, 0, COUNT_TIMEOUT).total());
      rejected = solr.list(DocumentFields.REJECTED + ":[* TO *]", MAX_REJECTIONS, COUNT_TIMEOUT);
    } catch (SolrUnavailableException | SolrRefusedException e) {
      problem = problem.or(() -> Optional.of(FailureText.describe(e)));
    }
    List<Rejection> rejections =
        rejected.documents().stream()
            .map(
                placeholder ->
                    new Rejection(
                        RejectionText.key(index.shape(), placeholder.key()),
                        RejectionText.reason(index, String.valueOf(placeholder.rejection()))))
            .toList();
    return new IndexStatus(
        state(backlog),
        backlog.progress(),
        documents,
        backlog.waiting(),
        backlog.lag(),
        rejected.total(),
        rejections,
        problem);
  }

  private static State state(GroupBacklog backlog) {
    if (backlog.isBuilding()) {
      return State.BUILDING;
    }
    if (backlog.isRebuilding()) {
      return State.REBUILDING;
    }
    return backlog.isStale() ? State.STALE : State.READY;
  }
}
