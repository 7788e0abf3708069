package dev.cqlgate.indexer;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogException;
import dev.cqlgate.catalog.CatalogKeyspace;
import dev.cqlgate.catalog.LiveCatalog;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Closer;
import dev.cqlgate.indexer.batch.MarkProcessorFactory;
import dev.cqlgate.indexer.cassandra.NodeMetadata;
import dev.cqlgate.indexer.cassandra.ReplyLimits;
import dev.cqlgate.indexer.cluster.CatalogRevisions;
import dev.cqlgate.indexer.cluster.Group;
import dev.cqlgate.indexer.cluster.GroupMembership;
import dev.cqlgate.indexer.cluster.HeartbeatExchange;
import dev.cqlgate.indexer.cluster.HeartbeatTable;
import dev.cqlgate.indexer.cluster.Membership;
import dev.cqlgate.indexer.dirty.DirtyRows;
import dev.cqlgate.indexer.dirty.StaleHitMarker;
import dev.cqlgate.indexer.documents.ClusterReplicaState;
import dev.cqlgate.indexer.documents.ReplicaState;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.expiry.ExpiryRecorder;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.journal.JournalException;
import dev.cqlgate.indexer.queue.JournalWriter;
import dev.cqlgate.indexer.reindex.RowIndexersFactory;
import dev.cqlgate.indexer.rows.ExpiryTable;
import dev.cqlgate.indexer.rows.ReadOptions;
import dev.cqlgate.indexer.rows.TableReader;
import dev.cqlgate.indexer.scan.BuildBarrier;
import dev.cqlgate.indexer.scan.ScanExecutor;
import dev.cqlgate.indexer.scan.ScanTable;
import dev.cqlgate.indexer.scan.WriteBarrier;
import dev.cqlgate.indexer.sentinel.SentinelVersions;
import dev.cqlgate.indexer.sync.CatalogFollower;
import dev.cqlgate.indexer.sync.LocalTables;
import dev.cqlgate.indexer.sync.ScanTaskFactory;
import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.sync.TableSyncFactory;
import dev.cqlgate.indexer.sync.TableSyncs;
import dev.cqlgate.indexer.verify.Verifier;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.Scheduler;
import dev.cqlgate.indexer.work.Waiter;
import dev.cqlgate.indexer.work.WorkerPool;
import dev.cqlgate.solr.SolrCluster;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/** Keeps Solr in step with the indexed tables. It wires the parts that all tables share. */
@ThreadSafe
public final class Indexer implements AutoCloseable {
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(5);

  private final Closer closer;
  private final Group group;
  private final Waiter groupWaiter;
  private final Membership membership;
  private final DirtyRows dirtyRows;
  private final Indexing indexing;
  private final Verifier verifier;

  /** Adds each part to the closer as it starts, so that a failure stops those started before. */
  private Indexer(
      CqlSession session,
      SolrCluster solr,
      CatalogKeyspace keyspace,
      LiveCatalog catalog,
      SyncOptions options,
      WriteBarrier writeBarrier,
      Clock clock,
      MeterRegistry registry,
      Closer closer) {
    this.closer = closer;
    Journal journal = closer.add(Journal.open(options.journal()));
    ScanTable checkpoints = new ScanTable(session, keyspace);
    Optional<ExpiryTable> expiryTable = ExpiryTable.open(session, keyspace, clock);
    WorkerPool workers = new WorkerPool();
    CatalogRevisions revisions = new CatalogRevisions(catalog);
    HeartbeatExchange exchange =
        new HeartbeatExchange(
            new HeartbeatTable(session, keyspace),
            journal.hostId(),
            revisions,
            options.gatewayTimeout(),
            workers,
            clock);
    closer.add(exchange::stop);
    closer.add(workers);
    group = exchange;
    groupWaiter = new Waiter(workers, List.of(exchange.changes()));
    membership = GroupMembership.follow(journal.hostId(), exchange);

    NodeMetadata nodes = new NodeMetadata(session);
    ReplicaState replicas = new ClusterReplicaState(solr);
    Function<String, SolrIndex> solrIndexes =
        collection -> new SolrIndex(solr, replicas, collection);
    ReadOptions reads = new ReadOptions(options.readLevel(), pageRows(session));
    ScanExecutor scans = new ScanExecutor(workers, options.threads(), options.scanRate(), clock);
    TableSyncFactory factory =
        new TableSyncFactory(
            catalog::snapshot,
            revisions,
            exchange,
            journal,
            nodes::states,
            solrIndexes,
            replicas,
            new SentinelVersions(checkpoints, clock),
            new RowIndexersFactory(
                TableReader.factory(session, reads, expiryTable, clock),
                nodes::supportsElementTtls,
                reads.maxPageRows(),
                solrIndexes,
                clock),
            new MarkProcessorFactory(
                new ExpiryRecorder(expiryTable, nodes::supportsElementTtls),
                replicas,
                workers,
                options.threads(),
                clock),
            new ScanTaskFactory(
                scans,
                new ScanExecutor(workers, 1, options.verifyRate(), clock),
                options.verifyInterval(),
                checkpoints,
                new BuildBarrier(exchange, revisions, workers),
                writeBarrier,
                catalog::finishBuild,
                clock),
            workers,
            registry,
            clock);
    TableSyncs tables = new TableSyncs(catalog::snapshot, factory, journal);
    closer.add(tables::stop);
    CatalogFollower follower =
        new CatalogFollower(
            catalog,
            revisions,
            tables,
            journal,
            exchange,
            writeBarrier,
            checkpoints::has,
            workers,
            clock);
    closer.add(follower::stop);
    follower.start(exchange.lastRun());
    exchange.start(new LocalTables(catalog, tables));
    closer.add(() -> Blocking.completes(tables.drain(), DRAIN_TIMEOUT));

    dirtyRows =
        closer.add(
            JournalWriter.start(
                table -> tables.find(table).map(TableSync::writeQueue),
                exchange::announceWrites,
                clock));
    verifier = new Verifier(table -> tables.find(table).map(TableSync::verifier), scans);
    indexing =
        new GroupIndexing(
            catalog,
            tables,
            exchange,
            new StatusReader(tables, exchange, solrIndexes),
            new StaleHitMarker(dirtyRows, clock),
            workers);
    forcePeriodically(journal, options.journal().syncPeriod(), workers, clock);
    registerGauges(journal, exchange, registry);
  }

  /**
   * Joins the group, and resumes the work that the last run left. Solr need not be up.
   *
   * @param session must have {@link ReplyLimits}; its page size bounds the rows of a read
   * @param inFlightWrites gives futures that complete once the writes then in flight through this
   *     gateway have their replies
   * @throws IndexingException if the data folder or the cluster cannot be used
   */
  public static Indexer start(
      CqlSession session,
      SolrCluster solr,
      CatalogKeyspace keyspace,
      LiveCatalog catalog,
      SyncOptions options,
      Supplier<CompletableFuture<Void>> inFlightWrites,
      Clock clock,
      MeterRegistry registry) {
    Closer closer = new Closer();
    try {
      WriteBarrier barrier = new WriteBarrier(inFlightWrites, clock);
      return new Indexer(
          session, solr, keyspace, catalog, options, barrier, clock, registry, closer);
    } catch (RuntimeException e) {
      closer.close();
      throw e instanceof JournalException || e instanceof CatalogException
          ? new IndexingException(String.valueOf(e.getMessage()))
          : e;
    }
  }

  public DirtyRows dirtyRows() {
    return dirtyRows;
  }

  /** Completes once every live gateway knows this revision of the catalog. Cancel it to give up. */
  public CompletableFuture<Void> seenByAll(long revision) {
    CompletableFuture<Long> freshRead = group.requestRound();
    return groupWaiter.until(() -> freshRead.isDone() && group.isSeenByAll(revision));
  }

  public Indexing indexing() {
    return indexing;
  }

  public Membership membership() {
    return membership;
  }

  public Verifier verifier() {
    return verifier;
  }

  /** Indexes what it can in a few seconds; the journal keeps the rest. Stop all writes first. */
  @Override
  public void close() {
    closer.close();
  }

  private static int pageRows(CqlSession session) {
    return session
        .getContext()
        .getConfig()
        .getDefaultProfile()
        .getInt(DefaultDriverOption.REQUEST_PAGE_SIZE);
  }

  private static void forcePeriodically(
      Journal journal, Duration period, Scheduler scheduler, Clock clock) {
    RetryingTask.Step force =
        self -> {
          journal.force();
          self.wakeIn(period);
        };
    new RetryingTask("Forcing the journal to the disk", scheduler, clock, Duration.ZERO, force)
        .wakeIn(period);
  }

  private static void registerGauges(Journal journal, Group group, MeterRegistry registry) {
    Gauge.builder("cqlgate.journal.bytes", journal::bytes)
        .description("The size of the journal's files")
        .register(registry);
    Gauge.builder("cqlgate.gateways.live", () -> group.roster().liveIds().size())
        .description("The live gateways of the group, this one included")
        .register(registry);
  }
}
