package dev.cqlgate.indexer.sync;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.cluster.Peer;
import dev.cqlgate.indexer.journal.RescanTracker;
import dev.cqlgate.indexer.reindex.IndexHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The rescans that this gateway runs on behalf of silent ones. Such a rescan is cancelled if its
 * gateway comes back with the same id, and so with its journal, and catches up by itself.
 */
@ThreadSafe
final class Takeovers {
  private static final Logger LOG = LoggerFactory.getLogger(Takeovers.class);

  @GuardedBy("this")
  private final List<Takeover> open = new ArrayList<>();

  synchronized void begin(Peer lost, IndexHandle index, RescanTracker rescans) {
    long epoch =
        rescans.requireRescan(
            lost.describe() + " is silent, and may hold writes that the index lacks");
    // If the gateway needed a rescan itself, its heartbeat may have been the only record of that.
    if (lost.backlog(index.uuid()).filter(Backlog::needsRescan).isEmpty()) {
      open.add(new Takeover(lost.hostId(), index, rescans, epoch));
    }
  }

  synchronized void cancelIfCaughtUp(Peer peer) {
    open.removeIf(Takeover::isObsolete);
    // The first heartbeat of a run is written before its journal is open.
    if (peer.heartbeat().journalledRevision() == 0) {
      return;
    }
    for (Takeover each : List.copyOf(open)) {
      if (each.hostId.equals(peer.hostId()) && each.hasCaughtUp(peer)) {
        open.remove(each);
        each.rescans.cancel(each.epoch);
        LOG.info(
            "No rescan of {} is needed for {}, which is back with its journal.",
            each.index.table(),
            peer.describe());
      }
    }
  }

  /** The rescan of one table for one gateway. The lock of its {@link Takeovers} guards it. */
  private static final class Takeover {
    final UUID hostId;
    final IndexHandle index;
    final RescanTracker rescans;
    final long epoch;

    /** The gateway's run, and the marks that it had, when it was first seen again. */
    @Nullable UUID run;

    long marked;

    Takeover(UUID hostId, IndexHandle index, RescanTracker rescans, long epoch) {
      this.hostId = hostId;
      this.index = index;
      this.rescans = rescans;
      this.epoch = epoch;
    }

    boolean isObsolete() {
      return rescans.completedEpoch() >= epoch || index.current().isEmpty();
    }

    boolean hasCaughtUp(Peer peer) {
      Backlog backlog = peer.backlog(index.uuid()).orElse(Backlog.NONE);
      if (!peer.heartbeat().run().equals(run)) {
        run = peer.heartbeat().run();
        marked = backlog.marked();
      }
      return !backlog.needsRescan() && (backlog.waiting() == 0 || backlog.indexed() >= marked);
    }
  }
}
