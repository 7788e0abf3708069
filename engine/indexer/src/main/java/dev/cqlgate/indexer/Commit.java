package dev.cqlgate.indexer;

import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.cluster.GroupMembership;
import dev.cqlgate.indexer.sync.CommitBarrier;
import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.solr.SolrUnavailableException;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One COMMIT SEARCH INDEX on its way, through all gateways and to Solr. */
final class Commit implements Commits.Attempt {
  private static final long SOLR_RETRY_NANOS = Duration.ofMillis(250).toNanos();

  private final TableSync table;
  private final IndexCatalog catalog;
  private final GroupMembership gateways;
  private final Supplier<GroupView> view;
  private @Nullable BooleanSupplier checked;
  private @Nullable CommitBarrier catchUp;
  private volatile Supplier<String> obstacle;
  private long solrRetryAt = System.nanoTime();
  private long committedRevision = -1;

  Commit(
      TableSync table, IndexCatalog catalog, GroupMembership gateways, Supplier<GroupView> view) {
    this.table = table;
    this.catalog = catalog;
    this.gateways = gateways;
    this.view = view;

    this.obstacle = this::describeCheck;
    table.hurry();
  }

  @Override
  public boolean isDone() {
    if (committedRevision < 0 && isIndexed()) {
      commit();
    }
    // A gateway that has not heard of a finished build would search the old collection.
    return committedRevision >= 0 && gateways.isSeenByAll(committedRevision);
  }

  private boolean isIndexed() {
    if (isBuilding()) {
      obstacle = () -> view.get().describeBuild();
      return false;
    }
    BooleanSupplier check = checked == null ? table.lossCheck().request() : checked;
    checked = check;
    if (!check.getAsBoolean()) {
      obstacle = this::describeCheck;
      return false;
    }
    // Only now, so that it waits for a rescan that the check has called for.
    CommitBarrier writes = catchUp == null ? new CommitBarrier(table, gateways) : catchUp;
    catchUp = writes;
    if (!writes.isReached()) {
      obstacle = writes::obstacle;
      return false;
    }
    // A peer may have begun a rebuild that this gateway has yet to hear of.
    long known = catalog.snapshot().revision();
    return gateways.roster().peers().stream()
            .noneMatch(peer -> peer.isLive() && peer.report().revision() > known)
        && !isBuilding();
  }

  private String describeCheck() {
    long waiting = table.glance().waiting();
    return (waiting > 0
            ? "this gateway has yet to index " + waiting + " writes"
            : "this gateway has yet to check what Solr holds")
        + table.lossCheck().problem().map(words -> ". " + words).orElse("");
  }

  private boolean isBuilding() {
    return index().newest().build().isPresent();
  }

  private void commit() {
    if (System.nanoTime() - solrRetryAt < 0) {
      return;
    }
    obstacle = () -> "Solr has not finished its commit";
    try {
      long revision = catalog.snapshot().revision();
      table.copier(index().serving().collection()).index().makeSearchable();
      table.lossCheck().coverWrites();
      committedRevision = revision;
      obstacle = () -> "another gateway has yet to read the index's definition";
    } catch (SolrUnavailableException e) {
      obstacle = () -> RetryingTask.describe(e);
      solrRetryAt = System.nanoTime() + SOLR_RETRY_NANOS;
    }
  }

  private SearchIndex index() {
    return table.index().orElseThrow(() -> IndexingException.noIndex(table.id()));
  }

  @Override
  public String obstacle() {
    return obstacle.get();
  }

  @Override
  public void abandon() {
    if (catchUp != null) {
      catchUp.abandon();
    }
  }
}
