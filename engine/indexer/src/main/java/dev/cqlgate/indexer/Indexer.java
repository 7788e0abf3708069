package dev.cqlgate.indexer;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import dev.cqlgate.catalog.CatalogException;
import dev.cqlgate.catalog.CatalogKeyspace;
import dev.cqlgate.catalog.LiveCatalog;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.build.Builder;
import dev.cqlgate.indexer.build.Repairer;
import dev.cqlgate.indexer.build.Scanner;
import dev.cqlgate.indexer.cluster.GroupMembership;
import dev.cqlgate.indexer.cluster.Membership;
import dev.cqlgate.indexer.dirty.DirtyRows;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.journal.JournalException;
import dev.cqlgate.indexer.sync.JournalWriter;
import dev.cqlgate.indexer.sync.SyncContext;
import dev.cqlgate.indexer.sync.TableSyncs;
import dev.cqlgate.indexer.sync.WriteBarrier;
import dev.cqlgate.indexer.transfer.ExpiryTable;
import dev.cqlgate.indexer.transfer.RowIndexer;
import dev.cqlgate.indexer.transfer.ScanTable;
import dev.cqlgate.indexer.verify.ScheduledPass;
import dev.cqlgate.indexer.verify.Verifier;
import dev.cqlgate.indexer.work.BoundedExecutor;
import dev.cqlgate.indexer.work.RateLimiter;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.WorkerPool;
import dev.cqlgate.solr.SolrCluster;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Keeps Solr in step with the indexed tables. This is where the module's parts are wired. */
public final class Indexer implements AutoCloseable {
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(5);

  private final Deque<Runnable> closers;

  private final GroupMembership gateways;
  private final JournalWriter writes;
  private final Indexing indexing;
  private final Verifier verifier;

  private Indexer(
      CqlSession session,
      SolrCluster solr,
      CatalogKeyspace keyspace,
      LiveCatalog catalog,
      SyncOptions options,
      WriteBarrier barrier,
      MeterRegistry registry,
      Deque<Runnable> closers) {
    this.closers = closers;
    Journal journal = Journal.open(options.journal());
    closers.push(journal::close);

    ScanTable bookmarks = new ScanTable(session, keyspace);
    Optional<ExpiryTable> expiries = ExpiryTable.open(session, keyspace);
    WorkerPool workers = new WorkerPool();
    gateways =
        new GroupMembership(session, keyspace, journal.hostId(), options.gatewayTimeout(), workers);
    closers.push(gateways::stop);
    closers.push(workers::close);

    SyncContext context =
        new SyncContext(
            catalog,
            new RowIndexer.Backends(
                session,
                options.readLevel(),
                pageRows(session),
                new ReentrantLock(true),
                expiries,
                solr),
            journal,
            gateways,
            workers,
            new BoundedExecutor(workers, options.threads()),
            new BoundedExecutor(workers, 1),
            bookmarks,
            registry);
    TableSyncs tables = new TableSyncs(context, barrier, bookmarks::has);
    closers.push(tables::stop);
    Scanner scanner =
        new Scanner(
            new BoundedExecutor(workers, options.threads()), new RateLimiter(options.scanRate()));
    Scanner slowScanner =
        new Scanner(new BoundedExecutor(workers, 1), new RateLimiter(options.verifyRate()));
    Builder.Context builds =
        new Builder.Context(scanner, bookmarks, gateways, tables, workers, catalog::finishBuild);
    verifier = new Verifier(tables, gateways, workers, scanner);
    tables.start(
        table -> {
          table.addScan("Building the search index on", new Builder(table, builds));
          table.addScan("Repairing the search index on", new Repairer(table, scanner, barrier));
          if (!options.verifyInterval().isZero()) {
            table.addScan(
                "Verifying the search index on",
                new ScheduledPass(
                    table, verifier, slowScanner, bookmarks, options.verifyInterval()));
          }
        });
    gateways.start(tables);
    closers.push(() -> Blocking.completes(workers.until(tables::isDrained), DRAIN_TIMEOUT));
    writes = JournalWriter.start(tables::find, gateways::announceWrites);
    closers.push(writes::close);
    indexing = new GroupIndexing(context, tables, writes);
    keepOnDisk(journal, options.journal().syncPeriod(), workers);
    measure(journal, gateways, registry);
  }

  /**
   * Joins the group, and takes up the work that the last run left. Solr need not be up.
   *
   * @param session must have {@link AnswerLimits}; its page size bounds the rows of a read
   * @param barrier gives futures that complete once the writes then in flight through this gateway
   *     are answered
   * @throws IndexingException if the data folder or the cluster cannot be used
   */
  public static Indexer start(
      CqlSession session,
      SolrCluster solr,
      CatalogKeyspace keyspace,
      LiveCatalog catalog,
      SyncOptions options,
      Supplier<CompletableFuture<Void>> barrier,
      Clock clock,
      MeterRegistry registry) {

    Deque<Runnable> closers = new ArrayDeque<>();
    try {
      return new Indexer(
          session, solr, keyspace, catalog, options, new WriteBarrier(barrier), registry, closers);
    } catch (RuntimeException e) {
      close(closers);
      throw e instanceof JournalException || e instanceof CatalogException
          ? new IndexingException(String.valueOf(e.getMessage()))
          : e;
    }
  }

  public DirtyRows dirtyRows() {
    return writes;
  }

  /** Completes once every live gateway knows this revision of the catalog. Cancel it to give up. */
  public CompletableFuture<Void> seenByAll(long revision) {
    return gateways.seenByAll(revision);
  }

  public Indexing indexing() {
    return indexing;
  }

  public Membership membership() {
    return gateways;
  }

  public Verifier verifier() {
    return verifier;
  }

  /** Indexes what it can in a few seconds; the journal keeps the rest. Stop all writes first. */
  @Override
  public void close() {
    close(closers);
  }

  private static void close(Deque<Runnable> closers) {
    Runnable next = closers.poll();
    if (next != null) {
      try {
        next.run();
      } finally {
        close(closers);
      }
    }
  }

  private static int pageRows(CqlSession session) {
    return session
        .getContext()
        .getConfig()
        .getDefaultProfile()
        .getInt(DefaultDriverOption.REQUEST_PAGE_SIZE);
  }

  private static void keepOnDisk(Journal journal, Duration period, WorkerPool workers) {
    RetryingTask.Step force =
        self -> {
          journal.force();
          self.wakeIn(period);
        };
    new RetryingTask("Forcing the journal to the disk", workers, Duration.ZERO, force)
        .wakeIn(period);
  }

  private static void measure(Journal journal, GroupMembership gateways, MeterRegistry registry) {
    Gauge.builder("cqlgate.journal.bytes", journal::bytes)
        .description("The size of the journal's files")
        .register(registry);
    Gauge.builder("cqlgate.gateways.live", () -> gateways.roster().liveIds().size())
        .description("The live gateways of the group, this one included")
        .register(registry);
  }
}
