package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.cluster.GroupMembership;
import dev.cqlgate.indexer.cluster.Peer;
import dev.cqlgate.indexer.cluster.Roster;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Tells when Solr has every write to one table that any gateway had acknowledged when this object
 * was made. Later writes do not prolong the wait. For one caller, who asks again and again.
 */
public final class CommitBarrier {
  private final TableSync table;
  private final GroupMembership gateways;
  private CompletableFuture<Long> round;
  private @Nullable Goal own;
  private final Map<UUID, Goal> peers = new HashMap<>();
  private volatile String obstacle = "the other gateways' reports cannot be read from Cassandra";

  public CommitBarrier(TableSync table, GroupMembership gateways) {
    this.table = table;
    this.gateways = gateways;
    this.round = gateways.sinceNow();
    table.hurry();
  }

  /** What was last waited for, as a clause. */
  public String obstacle() {
    return obstacle;
  }

  /** Lets go of a request that Cassandra has not answered. */
  public void abandon() {
    round.cancel(false);
  }

  public boolean isReached() {
    if (!round.isDone()) {
      return false;
    }
    Roster roster = gateways.roster();
    if (own == null) {
      own = new Goal();
      roster.peers().forEach(peer -> peers.put(peer.hostId(), new Goal()));
    }
    boolean reached = true;
    for (Map.Entry<UUID, Goal> each : peers.entrySet()) {
      Optional<Peer> peer = roster.peer(each.getKey());
      if (peer.isEmpty() && !each.getValue().reached) {
        // It was given up, and its debt has passed to a gateway that may have been ticked off.
        startOver();
        return false;
      }
      reached &= peer.isEmpty() || hasReached(peer.get(), each.getValue(), round.join());
    }
    Backlog backlog = table.backlog();
    if (!own.isReachedBy(table.uuid(), backlog)) {
      table.hurry();
      obstacle = describe(backlog, "this gateway");
      return false;
    }
    return reached;
  }

  private void startOver() {
    round = gateways.sinceNow();
    own = null;
    peers.clear();
  }

  private boolean hasReached(Peer peer, Goal goal, long freshRound) {
    if (goal.reached) {
      return true;
    }
    Optional<Backlog> backlog = peer.backlog(table.uuid());
    if (!peer.report().stopped() && peer.report().round() < freshRound) {
      obstacle = peer.describe() + " has not answered";
    } else if (goal.isReachedBy(peer.report().run(), backlog.orElse(null))) {
      return true;
    } else {
      obstacle = describe(backlog.orElseThrow(), peer.describe());
    }
    if (peer.isLive()) {
      gateways.poke();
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

  /** One gateway's share: the marks that it had at first, and then the rescans they came to. */
  private static final class Goal {
    private @Nullable UUID run;
    private long marks;
    private long losses;
    private boolean reached;

    /** No backlog means that the gateway owes nothing. */
    boolean isReachedBy(UUID currentRun, @Nullable Backlog backlog) {
      if (reached || backlog == null) {
        reached = true;
        return true;
      }
      if (!currentRun.equals(run)) {
        run = currentRun;
        marks = backlog.marked();
        losses = -1;
      }
      if (losses < 0 && backlog.indexed() >= marks) {
        losses = backlog.losses();
      }
      reached = losses >= 0 && backlog.repaired() >= losses;
      return reached;
    }
  }
}
