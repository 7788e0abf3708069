package dev.cqlgate.indexer.cluster;

import com.google.errorprone.annotations.ThreadSafe;
import java.util.List;

/** Holds the latest heartbeat of each gateway. Every method blocks. */
@ThreadSafe
public interface HeartbeatStore {
  /** Returns all heartbeats, as of one moment. */
  List<StoredHeartbeat> read();

  void write(StoredHeartbeat heartbeat);

  /** Removes the peer's heartbeat as it was read. A later one from the same gateway stays. */
  void remove(Peer peer);
}
