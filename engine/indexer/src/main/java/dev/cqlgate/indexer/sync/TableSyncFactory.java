package dev.cqlgate.indexer.sync;

import com.datastax.oss.driver.api.core.metadata.NodeState;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.batch.MarkProcessor;
import dev.cqlgate.indexer.batch.MarkProcessorFactory;
import dev.cqlgate.indexer.cluster.CatalogRevisions;
import dev.cqlgate.indexer.cluster.Group;
import dev.cqlgate.indexer.commit.CommitAttempt;
import dev.cqlgate.indexer.commit.CommitBarrier;
import dev.cqlgate.indexer.documents.ReplicaState;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.expiry.ExpirySweeper;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.journal.RescanTracker;
import dev.cqlgate.indexer.journal.TableJournal;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.queue.ReindexQueue;
import dev.cqlgate.indexer.queue.WriteQueue;
import dev.cqlgate.indexer.reindex.IndexHandle;
import dev.cqlgate.indexer.reindex.RowIndexers;
import dev.cqlgate.indexer.reindex.RowIndexersFactory;
import dev.cqlgate.indexer.reread.RereadScheduler;
import dev.cqlgate.indexer.scan.ScanProgress;
import dev.cqlgate.indexer.sentinel.LossDetector;
import dev.cqlgate.indexer.sentinel.SentinelVersions;
import dev.cqlgate.indexer.verify.TableVerifier;
import dev.cqlgate.indexer.work.Scheduler;
import dev.cqlgate.indexer.work.Signal;
import dev.cqlgate.indexer.work.TaskGroup;
import dev.cqlgate.indexer.work.Waiter;
import dev.cqlgate.types.TableId;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** Assembles the queues and tasks of each table. This is the one place where they are wired. */
@ThreadSafe
public final class TableSyncFactory {
  private final Supplier<CatalogSnapshot> catalog;
  private final CatalogRevisions revisions;
  private final Group group;
  private final Journal journal;
  private final Supplier<Map<UUID, NodeState>> nodeStates;
  private final Function<String, SolrIndex> solrIndexes;
  private final ReplicaState solrReplicas;
  private final SentinelVersions sentinelVersions;
  private final RowIndexersFactory rowIndexers;
  private final MarkProcessorFactory processors;
  private final ScanTaskFactory scanTasks;
  private final Scheduler scheduler;
  private final MeterRegistry registry;
  private final Clock clock;

  public TableSyncFactory(
      Supplier<CatalogSnapshot> catalog,
      CatalogRevisions revisions,
      Group group,
      Journal journal,
      Supplier<Map<UUID, NodeState>> nodeStates,
      Function<String, SolrIndex> solrIndexes,
      ReplicaState solrReplicas,
      SentinelVersions sentinelVersions,
      RowIndexersFactory rowIndexers,
      MarkProcessorFactory processors,
      ScanTaskFactory scanTasks,
      Scheduler scheduler,
      MeterRegistry registry,
      Clock clock) {
    this.catalog = catalog;
    this.revisions = revisions;
    this.group = group;
    this.journal = journal;
    this.nodeStates = nodeStates;
    this.solrIndexes = solrIndexes;
    this.solrReplicas = solrReplicas;
    this.sentinelVersions = sentinelVersions;
    this.rowIndexers = rowIndexers;
    this.processors = processors;
    this.scanTasks = scanTasks;
    this.scheduler = scheduler;
    this.registry = registry;
    this.clock = clock;
  }

  /** Opens the table's journal, and creates its tasks without starting them. */
  TableSync create(TableId table, UUID uuid) {
    IndexHandle index = new IndexHandle(table, uuid, catalog);
    BooleanSupplier inCharge = () -> group.isInChargeOf(uuid);
    Signal changes = new Signal();
    Signal scanTrigger = new Signal();
    TaskGroup tasks = new TaskGroup(table.toString(), scheduler, clock, changes);
    // Every wait of this table uses this waiter, so that none can miss a kind of event.
    Waiter waiter = new Waiter(scheduler, List.of(changes, group.changes(), revisions.changes()));

    TableJournal tableJournal =
        journal.table(
            uuid,
            table.toString(),
            () -> {
              scanTrigger.fire();
              changes.fire();
            });
    RescanTracker rescans = tableJournal.rescanTracker();
    RereadScheduler rereads =
        new RereadScheduler(
            tableJournal, nodeStates, solrReplicas, index::collections, tasks, clock);
    WriteQueue writes = new WriteQueue(uuid, tableJournal, rereads::scheduleReread, tasks, clock);
    ReindexQueue reindexQueue = new ReindexQueue(tableJournal, tasks, waiter, clock);
    Supplier<List<SolrIndex>> collections =
        () -> index.collections().stream().map(solrIndexes).toList();
    ExpirySweeper expirySweeper =
        new ExpirySweeper(collections, reindexQueue::reindex, inCharge, tasks, clock);
    LossDetector lossDetector =
        new LossDetector(
            index, solrIndexes, solrReplicas, sentinelVersions, rescans, inCharge, tasks, clock);

    ScanProgress progress = new ScanProgress();
    TableBacklog backlog =
        new TableBacklog(writes, reindexQueue, rereads, rescans, progress, tasks);
    IndexMeters meters = new IndexMeters(registry, table, backlog::approximate);
    RowIndexers indexers =
        rowIndexers.create(
            index,
            new OutcomeRecorder(
                index, rereads, lossDetector, expirySweeper, backlog, meters, clock));
    MarkProcessor processor = processors.create(indexers, rereads, rescans::requireRescan, meters);
    writes.consumeWith(processor::processOrDefer, processor::process);
    reindexQueue.consumeWith(processor::process);
    rereads.consumeWith(processor::processReread);

    TableVerifier verifier =
        new TableVerifier(
            index,
            indexers,
            reindexQueue,
            () -> new CommitBarrier(uuid, backlog, group),
            waiter,
            meters);
    scanTasks
        .addTo(tasks, index, inCharge, indexers, rereads, rescans, verifier, progress, meters)
        .forEach(task -> scanTrigger.subscribe(task::wake));
    Supplier<CommitAttempt> commits =
        () ->
            new CommitAttempt(
                index, backlog, lossDetector, solrIndexes, revisions, group, waiter, scheduler);
    return new TableSync(
        index,
        tasks,
        scanTrigger,
        waiter,
        rescans,
        writes,
        rereads,
        expirySweeper,
        lossDetector,
        backlog,
        meters,
        verifier,
        commits);
  }
}
