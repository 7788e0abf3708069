package dev.cqlgate.indexer.fake;

import dev.cqlgate.indexer.cluster.HeartbeatStore;
import dev.cqlgate.indexer.cluster.Peer;
import dev.cqlgate.indexer.cluster.StoredHeartbeat;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;

/** Heartbeats in memory. */
public final class FakeHeartbeatStore implements HeartbeatStore {
  private final Map<UUID, StoredHeartbeat> heartbeats;

  private final BooleanSupplier ignoringWrites;

  public FakeHeartbeatStore() {
    this(Collections.synchronizedMap(new LinkedHashMap<>()), () -> false);
  }

  private FakeHeartbeatStore(
      Map<UUID, StoredHeartbeat> heartbeats, BooleanSupplier ignoringWrites) {
    this.heartbeats = heartbeats;
    this.ignoringWrites = ignoringWrites;
  }

  /** Returns a view for a gateway that can be cut off. */
  public HeartbeatStore ignoringWritesWhile(BooleanSupplier cutOff) {
    return new FakeHeartbeatStore(heartbeats, cutOff);
  }

  @Override
  public List<StoredHeartbeat> read() {
    return List.copyOf(heartbeats.values());
  }

  @Override
  public void write(StoredHeartbeat heartbeat) {
    if (!ignoringWrites.getAsBoolean()) {
      heartbeats.put(heartbeat.hostId(), heartbeat);
    }
  }

  @Override
  public void remove(Peer peer) {
    heartbeats.computeIfPresent(
        peer.hostId(),
        (id, stored) -> stored.writeTimeMicros() > peer.writeTimeMicros() ? stored : null);
  }
}
