package dev.cqlgate.indexer.cluster;

import java.util.Map;
import java.util.UUID;

/** This gateway's indexing, as far as it concerns the others. */
public interface LocalWork {
  /** See {@link Heartbeat#revision}. */
  long revision();

  /** See {@link Heartbeat#watched}. */
  long watched();

  /** See {@link Heartbeat#backlogs}. */
  Map<UUID, Backlog> backlogs();

  /** Notes durably that this gateway must make good whatever the lost one may owe. */
  void takeOver(Peer lost);

  /** Calls off what {@link #takeOver} began, where this live peer has since made it good itself. */
  void handBack(Peer peer);

  /** A gateway has come or gone. */
  void gatewaysChanged();
}
