package dev.cqlgate.indexer.commit;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.cluster.CatalogRevisions;
import dev.cqlgate.indexer.cluster.Group;
import dev.cqlgate.indexer.cluster.GroupBacklog;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.reindex.IndexHandle;
import dev.cqlgate.indexer.sentinel.LossDetector;
import dev.cqlgate.indexer.work.FailureText;
import dev.cqlgate.indexer.work.Scheduler;
import dev.cqlgate.indexer.work.Signal;
import dev.cqlgate.indexer.work.Waiter;
import dev.cqlgate.solr.SolrUnavailableException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One COMMIT SEARCH INDEX. It waits in turn for a running build, for a check that Solr has lost
 * nothing, and for the writes of all gateways. Then it commits Solr, and waits until every gateway
 * knows the catalog revision that it committed.
 *
 * <p>Its non-volatile state is confined to the evaluations of its wait, which never overlap.
 */
public final class CommitAttempt implements CommitCoalescer.Attempt {
  private static final Duration SOLR_RETRY_DELAY = Duration.ofMillis(250);
  private static final long NOT_COMMITTED = -1;

  private final IndexHandle index;
  private final LocalBacklog local;
  private final LossDetector lossDetector;
  private final Function<String, SolrIndex> solrIndexes;
  private final CatalogRevisions revisions;
  private final Group group;
  private final Waiter waiter;
  private final Scheduler scheduler;

  /** Fires when the attempt is abandoned, and when it is time to retry Solr. */
  private final Signal wakeUp = new Signal();

  private @Nullable BooleanSupplier lossChecked;
  private long committedRevision = NOT_COMMITTED;
  private volatile @Nullable CommitBarrier barrier;
  private volatile Supplier<String> blocker = this::describeLossCheck;
  private volatile boolean backingOff;
  private volatile boolean abandoned;

  /** The waiter must be woken by the changes of the table's tasks, the group and the catalog. */
  public CommitAttempt(
      IndexHandle index,
      LocalBacklog local,
      LossDetector lossDetector,
      Function<String, SolrIndex> solrIndexes,
      CatalogRevisions revisions,
      Group group,
      Waiter waiter,
      Scheduler scheduler) {
    this.index = index;
    this.local = local;
    this.lossDetector = lossDetector;
    this.solrIndexes = solrIndexes;
    this.revisions = revisions;
    this.group = group;
    this.waiter = waiter;
    this.scheduler = scheduler;
  }

  @Override
  public CompletableFuture<Void> start() {
    local.expedite(local.approximate().marked());
    return waiter
        .alsoOn(wakeUp)
        .until(this::advance)
        .whenComplete(
            (done, failure) -> Optional.ofNullable(barrier).ifPresent(CommitBarrier::abandon));
  }

  @Override
  public String describeWait() {
    return blocker.get();
  }

  @Override
  public void abandon() {
    abandoned = true;
    wakeUp.fire();
  }

  /** Does what can be done now, and returns whether the commit is complete. */
  private boolean advance() {
    if (abandoned) {
      throw new CancellationException("Nobody waits for the commit any more.");
    }
    if (committedRevision == NOT_COMMITTED && isIndexed() && !backingOff) {
      commitSolr();
    }
    // A gateway that has not heard of a finished build would search the old collection.
    return committedRevision != NOT_COMMITTED && group.isSeenByAll(committedRevision);
  }

  private boolean isIndexed() {
    if (isBuilding()) {
      return false;
    }
    if (lossChecked == null) {
      lossChecked = lossDetector.requestCheck();
    }
    if (!lossChecked.getAsBoolean()) {
      blocker = this::describeLossCheck;
      return false;
    }
    // The barrier is created after the check, so that it waits for a rescan that the check
    // required.
    CommitBarrier writes = barrier;
    if (writes == null) {
      writes = new CommitBarrier(index.uuid(), local, group);
      barrier = writes;
    }
    if (!writes.isReached()) {
      blocker = writes::describeWait;
      return false;
    }
    // A peer may have begun a rebuild that this gateway has not heard of yet.
    long known = revisions.known();
    return group.roster().peers().stream()
            .noneMatch(peer -> peer.isLive() && peer.heartbeat().revision() > known)
        && !isBuilding();
  }

  private boolean isBuilding() {
    SearchIndex current = currentIndex();
    boolean building = current.newest().build().isPresent();
    if (building) {
      blocker =
          () ->
              new GroupBacklog(current, local.approximate(), group.roster().peers())
                  .describeBuild();
    }
    return building;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // If the scheduler drops it, the wait fails too.
  private void commitSolr() {
    blocker = () -> "Solr has not finished its commit";
    try {
      long revision = revisions.known();
      solrIndexes.apply(currentIndex().serving().collection()).makeSearchable();
      lossDetector.renewSentinelsIfUpdated();
      committedRevision = revision;
      blocker = () -> "another gateway has yet to read the index's definition";
    } catch (SolrUnavailableException e) {
      blocker = () -> FailureText.describe(e);
      backingOff = true;
      scheduler.schedule(this::endBackoff, SOLR_RETRY_DELAY.toNanos());
    }
  }

  private void endBackoff() {
    backingOff = false;
    wakeUp.fire();
  }

  private String describeLossCheck() {
    long waiting = local.approximate().waiting();
    return (waiting > 0
            ? "this gateway has yet to index " + waiting + " writes"
            : "this gateway has yet to check what Solr holds")
        + lossDetector.problem().map(problem -> ". " + problem).orElse("");
  }

  private SearchIndex currentIndex() {
    return index.current().orElseThrow(() -> new NoIndexException(index.table()));
  }
}
