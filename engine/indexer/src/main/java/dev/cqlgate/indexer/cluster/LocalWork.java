package dev.cqlgate.indexer.cluster;

import java.util.Map;
import java.util.UUID;

/** This gateway's indexing, as the heartbeat exchange uses it. Its methods may block. */
public interface LocalWork {
  /** See {@link Heartbeat#backlogs}. */
  Map<UUID, Backlog> backlogs();

  /** Requires, durably, a rescan of each table for which the lost gateway may hold writes. */
  void takeOver(Peer lost);

  /** Cancels the rescans of {@link #takeOver}, if this live peer has since done the work itself. */
  void peerIsLive(Peer peer);

  /** A gateway has joined or left. */
  void groupChanged();
}
