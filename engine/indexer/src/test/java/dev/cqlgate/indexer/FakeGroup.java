package dev.cqlgate.indexer;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.catalog.InMemoryCatalog;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Closer;
import dev.cqlgate.indexer.batch.MarkProcessorFactory;
import dev.cqlgate.indexer.cluster.CatalogRevisions;
import dev.cqlgate.indexer.cluster.HeartbeatExchange;
import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.indexer.dirty.DirtyRows;
import dev.cqlgate.indexer.dirty.PendingWrite;
import dev.cqlgate.indexer.dirty.StaleHitMarker;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.expiry.ExpiryRecorder;
import dev.cqlgate.indexer.fake.FakeCheckpointStore;
import dev.cqlgate.indexer.fake.FakeHeartbeatStore;
import dev.cqlgate.indexer.fake.FakeSolr;
import dev.cqlgate.indexer.fake.FakeTable;
import dev.cqlgate.indexer.fake.Readings;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.journal.JournalOptions;
import dev.cqlgate.indexer.queue.JournalWriter;
import dev.cqlgate.indexer.reindex.RowIndexersFactory;
import dev.cqlgate.indexer.scan.BuildBarrier;
import dev.cqlgate.indexer.scan.ScanExecutor;
import dev.cqlgate.indexer.scan.WriteBarrier;
import dev.cqlgate.indexer.sentinel.SentinelVersions;
import dev.cqlgate.indexer.sync.CatalogFollower;
import dev.cqlgate.indexer.sync.LocalTables;
import dev.cqlgate.indexer.sync.ScanTaskFactory;
import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.sync.TableSyncFactory;
import dev.cqlgate.indexer.sync.TableSyncs;
import dev.cqlgate.indexer.verify.Verifier;
import dev.cqlgate.indexer.work.Scheduler;
import dev.cqlgate.solr.IndexClient;
import dev.cqlgate.types.RowKey;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** Gateways whose indexers are real, on a shared table, catalog and Solr that are fakes. */
final class FakeGroup implements AutoCloseable {
  private static final Duration GATEWAY_TIMEOUT = Duration.ofSeconds(30);

  final InMemoryCatalog catalog = new InMemoryCatalog();
  final FakeTable table = new FakeTable(() -> {});
  final FakeSolr solr;

  private final FakeHeartbeatStore heartbeats = new FakeHeartbeatStore();
  private final FakeCheckpointStore checkpoints = new FakeCheckpointStore();
  private final Closer closer = new Closer();
  private final Path folder;
  private final Scheduler scheduler;
  private final Clock clock;
  private int gatewayCount;

  FakeGroup(Path folder, Scheduler scheduler, Clock clock) {
    this.folder = folder;
    this.scheduler = scheduler;
    this.clock = clock;
    this.solr = new FakeSolr(Set.of(), new Random(1), () -> {}, clock);
  }

  /** One gateway's entry points. The action stops it without a final heartbeat. */
  record Node(
      DirtyRows dirtyRows,
      Indexing indexing,
      Verifier verifier,
      TableSyncs tables,
      Runnable crash) {
    PendingWrite beginWrite(DirtyMark mark) {
      return dirtyRows.beginWrite(List.of(mark), ConsistencyLevel.QUORUM, 1).join();
    }

    CompletableFuture<Void> commit() {
      return indexing.commit(Readings.ID, Duration.ofMinutes(2));
    }
  }

  /** Writes a row through a gateway, and returns once the write is acknowledged. */
  void write(Node gateway, RowKey key, int level) {
    PendingWrite write = gateway.beginWrite(DirtyMark.of(Readings.ID, key));
    table.put(key, level);
    write.finish(PendingWrite.Outcome.APPLIED);
  }

  void assertSearchableDocumentsMatchRows() {
    synchronized (solr) {
      assertThat(solr.shard().searchableDocuments()).containsOnly(table.expectedDocuments());
    }
  }

  Node startGateway() {
    UUID hostId = new UUID(0, ++gatewayCount);
    Journal journal =
        closer.add(
            Journal.open(
                new JournalOptions(
                    folder.resolve(hostId.toString()),
                    1 << 20,
                    JournalOptions.Sync.PERIODIC,
                    Duration.ZERO)));
    CatalogRevisions revisions = new CatalogRevisions(catalog);
    AtomicBoolean crashed = new AtomicBoolean();
    HeartbeatExchange exchange =
        new HeartbeatExchange(
            heartbeats.ignoringWritesWhile(crashed::get),
            hostId,
            revisions,
            GATEWAY_TIMEOUT,
            scheduler,
            clock);
    WriteBarrier writeBarrier = new WriteBarrier(CompletableFuture::allOf, clock);
    ScanExecutor scans = new ScanExecutor(scheduler, 1, 0, clock);
    TableSyncFactory factory =
        new TableSyncFactory(
            catalog::snapshot,
            revisions,
            exchange,
            journal,
            Map::of,
            this::solrIndex,
            solr,
            new SentinelVersions(checkpoints, clock),
            new RowIndexersFactory(table.rowSources(), () -> true, 1000, this::solrIndex, clock),
            new MarkProcessorFactory(
                new ExpiryRecorder(Optional.empty(), () -> true), solr, scheduler, 1, clock),
            new ScanTaskFactory(
                scans,
                scans,
                Duration.ZERO,
                checkpoints,
                new BuildBarrier(exchange, revisions, scheduler),
                writeBarrier,
                (id, build) -> catalog.replaceAll(Readings.index(Optional.empty())),
                clock),
            scheduler,
            new SimpleMeterRegistry(),
            clock);
    TableSyncs tables = new TableSyncs(catalog::snapshot, factory, journal);
    new CatalogFollower(
            catalog,
            revisions,
            tables,
            journal,
            exchange,
            writeBarrier,
            checkpoints::has,
            scheduler,
            clock)
        .start(exchange.lastRun());
    exchange.start(new LocalTables(catalog, tables));
    // The writes are not announced, since that would wait for the test's own thread.
    DirtyRows dirtyRows =
        closer.add(
            JournalWriter.start(
                id -> tables.find(id).map(TableSync::writeQueue), ids -> {}, clock));
    return new Node(
        dirtyRows,
        new GroupIndexing(
            catalog,
            tables,
            exchange,
            new StatusReader(tables, exchange, this::solrIndex),
            new StaleHitMarker(dirtyRows, clock),
            scheduler),
        new Verifier(id -> tables.find(id).map(TableSync::verifier), scans),
        tables,
        () -> {
          crashed.set(true);
          tables.stop();
          exchange.stop();
        });
  }

  private SolrIndex solrIndex(String collection) {
    IndexClient oneAtATime =
        (request, name, timeout) -> {
          synchronized (solr) {
            return solr.send(request, name, timeout);
          }
        };
    return new SolrIndex(oneAtATime, solr, collection);
  }

  @Override
  public void close() {
    closer.close();
  }
}
