package dev.cqlgate.indexer.simulation;

import dev.cqlgate.catalog.InMemoryCatalog;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.batch.MarkProcessor;
import dev.cqlgate.indexer.batch.MarkProcessorFactory;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.expiry.ExpiryRecorder;
import dev.cqlgate.indexer.fake.FakeSolr;
import dev.cqlgate.indexer.fake.FakeTable;
import dev.cqlgate.indexer.fake.Readings;
import dev.cqlgate.indexer.metrics.IndexMeters;
import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.indexer.reindex.IndexHandle;
import dev.cqlgate.indexer.reindex.IndexingListener;
import dev.cqlgate.indexer.reindex.RowIndexer;
import dev.cqlgate.indexer.reindex.RowIndexers;
import dev.cqlgate.indexer.reindex.RowIndexersFactory;
import dev.cqlgate.indexer.reread.Rereads;
import dev.cqlgate.indexer.rows.Ring;
import dev.cqlgate.indexer.rows.Scope;
import dev.cqlgate.solr.SolrUnavailableException;
import dev.cqlgate.types.RowKey;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * One gateway's real {@link MarkProcessor} and {@link RowIndexer}, driven as its tasks drive them:
 * one batch of writes at a time, with rereads and scans beside it, each retried until it succeeds.
 * Lists take the place of the journal.
 */
final class SimulatedGateway implements IndexingListener, Rereads {
  private static final int MAX_REREAD_DELAY_STEPS = 100;
  private static final IndexMeters METERS =
      new IndexMeters(new SimpleMeterRegistry(), Readings.ID, () -> Backlog.NONE);

  private final Interleaver interleaver;
  private final FakeSolr solr;
  private final Random random;
  private final Clock clock;
  private final RowIndexers indexers;
  private final List<Mark> writes = new ArrayList<>();
  private final List<Mark> awaitingLastReread = new ArrayList<>();
  private final List<Mark> awaitingSolr = new ArrayList<>();
  private boolean consuming;

  SimulatedGateway(
      Interleaver interleaver,
      FakeTable table,
      FakeSolr solr,
      InMemoryCatalog catalog,
      int maxFetchRows,
      Random random,
      Clock clock) {
    this.interleaver = interleaver;
    this.solr = solr;
    this.random = random;
    this.clock = clock;
    this.indexers =
        new RowIndexersFactory(
                table.rowSources(),
                () -> true,
                maxFetchRows,
                collection -> new SolrIndex(solr, solr, collection),
                clock)
            .create(new IndexHandle(Readings.ID, Readings.TABLE_UUID, catalog::snapshot), this);
  }

  /** Takes the marks of a write that the table has applied. */
  void writeEnded(List<Mark> marks) {
    writes.addAll(marks);
    if (!consuming) {
      consuming = true;
      interleaver.spawn(this::consumeWrites);
    }
  }

  /** Starts a build or a rescan, of the ring's two halves in turn. */
  void startScan() {
    interleaver.spawn(
        () ->
            retry(
                () -> {
                  RowIndexer indexer = indexers.forCollection(Readings.COLLECTION);
                  indexer.prepareRepair();
                  for (Scope half : new Scope.TokenInterval(Ring.FIRST, Ring.LAST).halves()) {
                    indexer.repair(half, rows -> {});
                  }
                }));
  }

  /** Rereads what waited for Solr: call it after a change of leader, and after a recovery. */
  void solrChanged() {
    startReread(drain(awaitingSolr));
  }

  /** Starts the reread that comes minutes later, after any late update. False if there is none. */
  boolean startLastReread() {
    List<Mark> marks = drain(awaitingLastReread);
    startReread(marks);
    return !marks.isEmpty();
  }

  private void consumeWrites() {
    while (!writes.isEmpty()) {
      List<Mark> batch = drain(writes);
      retry(() -> newProcessor().processOrDefer(batch, slices -> false));
    }
    consuming = false;
  }

  private void startReread(List<Mark> marks) {
    if (!marks.isEmpty()) {
      interleaver.spawn(() -> retry(() -> newProcessor().processReread(marks)));
    }
  }

  /** Each has its own executors, since an actor may block nowhere but in the interleaver. */
  private MarkProcessor newProcessor() {
    ExpiryRecorder noExpiries = new ExpiryRecorder(Optional.empty(), () -> true);
    return new MarkProcessorFactory(noExpiries, solr, Runnable::run, 1, clock)
        .create(indexers, this, this::startScan, METERS);
  }

  private static void retry(Runnable work) {
    while (true) {
      try {
        work.run();
        return;
      } catch (SolrUnavailableException expected) {
        // The task would run again after its backoff.
      }
    }
  }

  private static List<Mark> drain(List<Mark> queue) {
    List<Mark> marks = List.copyOf(queue);
    queue.clear();
    return marks;
  }

  @Override
  public void scheduleReread(List<Mark> marks) {
    if (random.nextBoolean()) {
      interleaver.within(MAX_REREAD_DELAY_STEPS, () -> startReread(marks));
    }
    awaitingLastReread.addAll(marks);
  }

  @Override
  public void scheduleRereadAfterSolrRecovery(List<Mark> marks) {
    awaitingSolr.addAll(marks);
    if (!solr.shard().isDegraded()) {
      solrChanged();
    }
  }

  @Override
  public void needsReread(Collection<RowKey> keys) {
    scheduleReread(keys.stream().map(key -> Mark.of(key, clock.millis())).toList());
  }

  @Override
  public void sent(int count, long expirySecond) {}

  @Override
  public void scheduleRereadFromAllReplicas(List<Mark> marks) {
    throw new AssertionError("The fake table never lacks a replica");
  }

  @Override
  public void readDowngraded(Collection<RowKey> keys) {
    throw new AssertionError("The fake table never lacks a replica");
  }

  @Override
  public void unreadable(RowKey key, String reason) {
    throw new AssertionError(reason);
  }

  @Override
  public void rejected(RowKey key, String reason) {
    throw new AssertionError(reason);
  }
}
