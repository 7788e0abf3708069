package dev.cqlgate.indexer.sync;

import com.datastax.oss.driver.api.core.metadata.NodeState;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Holds back the marks of rows that were read without a replica, until it may be back.
 *
 * <p>The driver has no connection to another data centre, and knows the state of a node there only
 * once that has changed. While any state is unknown, the gate can only try, less and less often.
 */
final class CassandraReplicaGate implements JournalConsumer.Gate {
  private static final long FIRST_PAUSE_NANOS = Duration.ofSeconds(5).toNanos();
  private static final long LONGEST_PAUSE_NANOS = Duration.ofHours(1).toNanos();

  private final Supplier<Map<UUID, NodeState>> nodes;
  private final LongSupplier logEnd;
  private final LongSupplier nanoClock;
  private Map<UUID, NodeState> lastStates = Map.of();
  private long opened;
  private long openedAt;
  private long pauseNanos;

  CassandraReplicaGate(
      Supplier<Map<UUID, NodeState>> nodes, LongSupplier logEnd, LongSupplier nanoClock) {
    this.nodes = nodes;
    this.logEnd = logEnd;
    this.nanoClock = nanoClock;
  }

  @Override
  public long readable() {
    Map<UUID, NodeState> states = nodes.get();
    long now = nanoClock.getAsLong();
    // A long calm means that the last try met every replica.
    if (!states.equals(lastStates) || now - openedAt > 2 * LONGEST_PAUSE_NANOS) {
      lastStates = states;
      pauseNanos = 0;
    }
    if (states.containsValue(NodeState.DOWN)) {
      return 0;
    }
    if (!states.containsValue(NodeState.UNKNOWN)) {
      return Long.MAX_VALUE;
    }
    if (logEnd.getAsLong() > opened && (pauseNanos == 0 || now - openedAt >= pauseNanos)) {
      opened = logEnd.getAsLong();
      openedAt = now;
      pauseNanos = Math.min(LONGEST_PAUSE_NANOS, Math.max(FIRST_PAUSE_NANOS, 2 * pauseNanos));
    }
    return opened;
  }
}
