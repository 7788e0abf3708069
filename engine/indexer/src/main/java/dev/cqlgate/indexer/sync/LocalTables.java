package dev.cqlgate.indexer.sync;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.cluster.LocalWork;
import dev.cqlgate.indexer.cluster.Peer;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;

/** Connects the tables of this gateway to the heartbeat exchange. */
@ThreadSafe
public final class LocalTables implements LocalWork {
  private final IndexCatalog catalog;
  private final TableSyncs tables;

  private final Takeovers takeovers = new Takeovers();

  public LocalTables(IndexCatalog catalog, TableSyncs tables) {
    this.catalog = catalog;
    this.tables = tables;
  }

  @Override
  public Map<UUID, Backlog> backlogs() {
    Map<UUID, Backlog> backlogs = new HashMap<>();
    for (TableSync table : tables.all()) {
      Backlog backlog = table.backlog();
      if (backlog.hasPendingWork() || backlog.progress() != null || backlog.problem() != null) {
        backlogs.put(table.uuid(), backlog);
      }
    }
    return backlogs;
  }

  @Override
  public void takeOver(Peer lost) {
    // The lost gateway may have known an index that this one has not heard of.
    catalog.refresh();
    for (SearchIndex index : catalog.snapshot().indexes()) {
      if (lost.mayHoldWrites(index.shape().uuid())) {
        TableSync table = tables.open(index);
        takeovers.begin(lost, table.index(), table.rescans());
      }
    }
  }

  @Override
  public void peerIsLive(Peer peer) {
    takeovers.cancelIfCaughtUp(peer);
  }

  @Override
  public void groupChanged() {
    tables.all().forEach(TableSync::groupChanged);
  }
}
