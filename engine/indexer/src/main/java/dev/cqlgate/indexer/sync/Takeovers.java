package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.cluster.Peer;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The rescans that this gateway runs in the place of silent ones. One is called off when its
 * gateway comes back under the same id, and so with its journal, and has worked that off.
 * Thread-safe.
 */
final class Takeovers {
  /** The rescan of one table for one gateway. */
  private static final class Takeover {
    final UUID hostId;
    final TableSync table;
    final long loss;

    /** The gateway's run, and the marks that it had, when it was first heard again. */
    @Nullable UUID run;

    long marks;

    Takeover(UUID hostId, TableSync table, long loss) {
      this.hostId = hostId;
      this.table = table;
      this.loss = loss;
    }

    boolean isMadeGoodBy(Peer peer) {
      Backlog backlog = peer.backlog(table.uuid()).orElse(Backlog.NONE);
      if (!peer.report().run().equals(run)) {
        run = peer.report().run();
        marks = backlog.marked();
      }
      return !backlog.needsRescan() && (backlog.waiting() == 0 || backlog.indexed() >= marks);
    }
  }

  private static final Logger LOG = LoggerFactory.getLogger(Takeovers.class);

  private final List<Takeover> open = new ArrayList<>();

  synchronized void begin(Peer lost, TableSync table) {
    long loss =
        table
            .journal()
            .lose(lost.describe() + " is silent, and may hold writes that the index lacks");
    // The report may have been the only note of a rescan that the gateway itself owed.
    if (lost.backlog(table.uuid()).filter(Backlog::needsRescan).isEmpty()) {
      open.add(new Takeover(lost.hostId(), table, loss));
    }
  }

  synchronized void heard(Peer peer) {
    open.removeIf(
        each -> each.table.journal().lossesRepaired() >= each.loss || each.table.index().isEmpty());
    // The first report of a run is written before its journal is open.
    if (peer.report().watched() == 0) {
      return;
    }
    for (Takeover each : List.copyOf(open)) {
      if (each.hostId.equals(peer.hostId()) && each.isMadeGoodBy(peer)) {
        open.remove(each);
        each.table.journal().callOff(each.loss);
        LOG.info(
            "No rescan of {} is needed for {}, which is back with its journal.",
            each.table.id(),
            peer.describe());
      }
    }
  }
}
