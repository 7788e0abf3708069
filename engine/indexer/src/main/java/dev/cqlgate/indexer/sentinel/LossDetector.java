package dev.cqlgate.indexer.sentinel;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.Generation;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.ReplicaState;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.journal.RescanTracker;
import dev.cqlgate.indexer.reindex.IndexHandle;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.Signal;
import dev.cqlgate.indexer.work.TaskGroup;
import dev.cqlgate.solr.CollectionLayout;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * Checks the {@link Sentinels} of one index, and requires a rescan if Solr has lost documents. The
 * gateway in charge checks every few seconds. Any gateway checks after its own updates, when a Solr
 * node has gone down or come back, and for a COMMIT.
 */
@ThreadSafe
public final class LossDetector {
  private static final long CHECK_INTERVAL_NANOS = Duration.ofSeconds(5).toNanos();

  /** How often the task looks for a reason to check. That sends no request. */
  private static final Duration TICK = Duration.ofMillis(500);

  /** A loss must last this long, by when the health check knows of a core that replays its log. */
  private static final long CONFIRMATION_NANOS = Duration.ofSeconds(2).toNanos();

  private final IndexHandle index;
  private final Function<String, SolrIndex> solrIndexes;
  private final ReplicaState replicas;
  private final SentinelVersions versions;
  private final RescanTracker rescans;
  private final BooleanSupplier inCharge;
  private final Clock clock;

  private final RetryingTask task;
  private final Signal progress;
  private final AtomicBoolean updatedSinceRenewal = new AtomicBoolean();
  private final AtomicBoolean renewalRequested = new AtomicBoolean();
  private final AtomicLong lastRequest = new AtomicLong();
  private final Map<String, Long> suspectedSinceNanos = new ConcurrentHashMap<>();

  /** The collections whose sentinels are newer than the updates that the task has heard of. */
  private final Set<String> renewed = ConcurrentHashMap.newKeySet();

  private volatile long lastServedRequest;
  private volatile long checkedNodeChanges;
  private volatile long dueNanos;

  /** Adds a task to the group. */
  public LossDetector(
      IndexHandle index,
      Function<String, SolrIndex> solrIndexes,
      ReplicaState replicas,
      SentinelVersions versions,
      RescanTracker rescans,
      BooleanSupplier inCharge,
      TaskGroup tasks,
      Clock clock) {
    this.index = index;
    this.solrIndexes = solrIndexes;
    this.replicas = replicas;
    this.versions = versions;
    this.rescans = rescans;
    this.inCharge = inCharge;
    this.clock = clock;
    this.progress = tasks.changes();
    this.checkedNodeChanges = replicas.nodeStateChanges();
    this.dueNanos = clock.nanoTime();
    this.task = tasks.add("Checking Solr's copy of", Duration.ZERO, this::step);
  }

  /**
   * Requests a check with a fresh layout, and returns a condition that holds once it has ended. The
   * task group's signal fires then.
   */
  public BooleanSupplier requestCheck() {
    long request = lastRequest.incrementAndGet();
    task.wakeNow();
    return () -> lastServedRequest >= request;
  }

  /**
   * Whether Solr may have lost documents, and no rescan is required for that yet. Takes no lock.
   */
  public boolean isLossPossible() {
    return checkedNodeChanges != replicas.nodeStateChanges() || !suspectedSinceNanos.isEmpty();
  }

  /** Returns why the last check failed, if it did. */
  public Optional<String> problem() {
    return task.problem();
  }

  /** Records that this gateway has sent an update, after which the sentinels must be renewed. */
  public void recordUpdate() {
    updatedSinceRenewal.set(true);
  }

  /**
   * Renews the sentinels without delay, if this gateway has sent updates since their last renewal.
   * This uses the cached layout, which a COMMIT's {@link #requestCheck} has just refreshed.
   */
  public void renewSentinelsIfUpdated() {
    if (updatedSinceRenewal.get()) {
      renewalRequested.set(true);
      task.wakeNow();
    }
  }

  private void step(RetryingTask self) {
    long request = lastRequest.get();
    long nodeStateChanges = replicas.nodeStateChanges();
    List<Generation> generations = index.generations();
    List<String> collections = generations.stream().map(Generation::collection).toList();
    suspectedSinceNanos.keySet().retainAll(collections);
    renewed.retainAll(collections);
    boolean requested = request > lastServedRequest;
    boolean due = clock.nanoTime() - dueNanos >= 0;
    if ((renewalRequested.getAndSet(false) || due || requested)
        && updatedSinceRenewal.getAndSet(false)) {
      renewed.clear();
    }
    boolean needsFreshLayout = requested || isLossPossible();
    if (needsFreshLayout || !renewed.containsAll(collections) || (due && inCharge.getAsBoolean())) {
      generations.forEach(generation -> check(generation, needsFreshLayout));
      dueNanos = clock.nanoTime() + CHECK_INTERVAL_NANOS;
      checkedNodeChanges = nodeStateChanges;
      if (requested && suspectedSinceNanos.isEmpty()) {
        lastServedRequest = request;
        progress.fire();
      }
    }
    self.wakeIn(TICK);
  }

  private void check(Generation generation, boolean needsFreshLayout) {
    String collection = generation.collection();
    boolean building = generation.build().isPresent();
    // A COMMIT must also know of a replica that was added a moment ago.
    Optional<CollectionLayout> layout =
        needsFreshLayout && !building
            ? Optional.of(replicas.readLayout(collection))
            : replicas.cachedLayout(collection);
    if (layout.isEmpty() || (building && !layout.get().hasEveryLeader())) {
      return;
    }
    Sentinels sentinels =
        new Sentinels(solrIndexes.apply(collection), collection, layout.get(), versions);
    if (sentinels.showLoss()) {
      long nowNanos = clock.nanoTime();
      long sinceNanos = suspectedSinceNanos.computeIfAbsent(collection, absent -> nowNanos);
      if (nowNanos - sinceNanos < CONFIRMATION_NANOS) {
        return;
      }
      rescans.requireRescan("Solr has lost documents of the collection " + collection);
    }
    suspectedSinceNanos.remove(collection);
    if (sentinels.showLoss() || sentinels.areIncomplete() || !renewed.contains(collection)) {
      renewed.remove(collection);
      if (sentinels.renew()) {
        renewed.add(collection);
      }
    }
  }
}
