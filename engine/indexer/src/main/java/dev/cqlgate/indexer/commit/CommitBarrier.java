package dev.cqlgate.indexer.commit;

import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.cluster.Group;
import dev.cqlgate.indexer.cluster.Peer;
import dev.cqlgate.indexer.cluster.Roster;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells when Solr has every write to one table that any gateway had acknowledged when the barrier
 * was created. Later writes do not prolong the wait.
 *
 * <p>{@link #isReached} is for one thread at a time. Its result changes only with the local backlog
 * or a read of the heartbeats. Any thread may call the other methods.
 */
public final class CommitBarrier {
  private final UUID table;
  private final LocalBacklog local;
  private final Group group;
  private final Map<UUID, Target> peerTargets = new HashMap<>();
  private @Nullable Target ownTarget;
  private volatile CompletableFuture<Long> round;
  private volatile Supplier<String> blocker =
      () -> "the other gateways' reports cannot be read from Cassandra";

  /** The UUID is Cassandra's id of the table. */
  public CommitBarrier(UUID table, LocalBacklog local, Group group) {
    this.table = table;
    this.local = local;
    this.group = group;
    this.round = group.requestRound();
    local.expedite(local.approximate().marked());
  }

  /** Describes what the barrier last waited for, as a clause. */
  public String describeWait() {
    return blocker.get();
  }

  /** Withdraws the request for a round, in case Cassandra has not replied. */
  public void abandon() {
    round.cancel(false);
  }

  /** May wait for the disk. */
  public boolean isReached() {
    if (!round.isDone()) {
      return false;
    }
    Roster roster = group.roster();
    if (ownTarget == null) {
      ownTarget = new Target();
      roster.peers().forEach(peer -> peerTargets.put(peer.hostId(), new Target()));
    }
    boolean reached = true;
    for (Map.Entry<UUID, Target> each : peerTargets.entrySet()) {
      Optional<Peer> peer = roster.peer(each.getKey());
      if (peer.isEmpty() && !each.getValue().reached) {
        // Another gateway took over its work, and may already have been counted as done.
        restart();
        return false;
      }
      reached &= peer.isEmpty() || hasReached(peer.get(), each.getValue(), round.join());
    }
    // This gateway's run cannot change, so any constant will do as its id.
    if (!ownTarget.isReachedBy(table, local.current())) {
      local.expedite(ownTarget.marked);
      blocker = () -> describe(local.approximate(), "this gateway");
      return false;
    }
    return reached;
  }

  private void restart() {
    round = group.requestRound();
    ownTarget = null;
    peerTargets.clear();
  }

  private boolean hasReached(Peer peer, Target target, long minRound) {
    if (target.reached) {
      return true;
    }
    Optional<Backlog> backlog = peer.backlog(table);
    if (!peer.heartbeat().stopped() && peer.heartbeat().round() < minRound) {
      blocker = () -> peer.describe() + " has not answered";
    } else if (target.isReachedBy(peer.heartbeat().run(), backlog.orElse(null))) {
      return true;
    } else {
      blocker = () -> describe(backlog.orElseThrow(), peer.describe());
    }
    if (peer.isLive()) {
      group.exchangeSoon();
    }
    return false;
  }

  private static String describe(Backlog backlog, String gateway) {
    Double progress = backlog.progress();
    String work =
        backlog.needsRescan()
            ? "%s is rescanning the table (%d%% done)"
                .formatted(gateway, progress == null ? 0 : (int) (100 * progress))
            : "%s has yet to index %d writes".formatted(gateway, backlog.waiting());
    return backlog.problem() == null ? work : work + ". " + backlog.problem();
  }

  /**
   * What one gateway must finish: first the marks that it had when it was first seen, and then the
   * rescans that were required by the time those marks were indexed. A restart sets both anew.
   */
  private static final class Target {
    private static final long UNKNOWN = -1;

    private @Nullable UUID run;
    private long marked;
    private long rescanEpoch;
    private boolean reached;

    /** A null backlog means that the gateway has no work for the table. */
    boolean isReachedBy(UUID currentRun, @Nullable Backlog backlog) {
      if (reached || backlog == null) {
        reached = true;
        return true;
      }
      if (!currentRun.equals(run)) {
        run = currentRun;
        marked = backlog.marked();
        rescanEpoch = UNKNOWN;
      }
      if (rescanEpoch == UNKNOWN && backlog.indexed() >= marked) {
        rescanEpoch = backlog.rescanEpoch();
      }
      reached = rescanEpoch != UNKNOWN && backlog.completedRescanEpoch() >= rescanEpoch;
      return reached;
    }
  }
}
