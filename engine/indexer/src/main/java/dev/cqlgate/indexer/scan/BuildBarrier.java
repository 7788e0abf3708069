package dev.cqlgate.indexer.scan;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.indexer.cluster.CatalogRevisions;
import dev.cqlgate.indexer.cluster.Group;
import dev.cqlgate.indexer.cluster.Peer;
import dev.cqlgate.indexer.work.Scheduler;
import dev.cqlgate.indexer.work.Waiter;
import java.util.List;
import java.util.function.Predicate;

/**
 * Holds a build back until every gateway journals the writes to its collection. The scan reads each
 * row once, so any later write to that row must have a mark.
 */
@ThreadSafe
public final class BuildBarrier {
  private final Group group;
  private final CatalogRevisions revisions;
  private final Waiter waiter;

  public BuildBarrier(Group group, CatalogRevisions revisions, Scheduler scheduler) {
    this.group = group;
    this.revisions = revisions;
    this.waiter = new Waiter(scheduler, List.of(group.changes(), revisions.changes()));
  }

  /**
   * Blocks until all running gateways journal the writes of the current catalog revision.
   *
   * @param check runs after each change of the catalog or the group, and may throw to end the wait
   */
  void await(Runnable check) {
    long revision = revisions.known();
    Blocking.get(group.requestRound());
    Predicate<Peer> behind =
        peer -> !peer.heartbeat().stopped() && peer.heartbeat().journalledRevision() < revision;
    Blocking.get(
        waiter.until(
            () -> {
              check.run();
              return revisions.journalled() >= revision && !group.isWaitingFor(behind);
            }));
  }
}
