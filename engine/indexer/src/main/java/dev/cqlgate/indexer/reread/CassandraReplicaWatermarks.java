package dev.cqlgate.indexer.reread;

import com.datastax.oss.driver.api.core.metadata.NodeState;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.queue.Watermarks;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Holds back the marks of rows that were read without a replica, until it may be back. Confined to
 * the consumer's task.
 *
 * <p>The driver has no connection to other data centres, and learns the state of a node there only
 * when it changes. While any state is unknown, marks are released with exponential backoff.
 */
final class CassandraReplicaWatermarks implements Watermarks {
  private static final long MIN_BACKOFF_NANOS = Duration.ofSeconds(5).toNanos();
  private static final long MAX_BACKOFF_NANOS = Duration.ofHours(1).toNanos();

  private final Supplier<Map<UUID, NodeState>> nodes;
  private final LongSupplier logEnd;
  private final Clock clock;
  private Map<UUID, NodeState> lastStates = Map.of();
  private long releasedEnd;
  private long releasedNanos;
  private long backoffNanos;

  CassandraReplicaWatermarks(
      Supplier<Map<UUID, NodeState>> nodes, LongSupplier logEnd, Clock clock) {
    this.nodes = nodes;
    this.logEnd = logEnd;
    this.clock = clock;
  }

  @Override
  public long readableEnd() {
    Map<UUID, NodeState> states = nodes.get();
    long nowNanos = clock.nanoTime();
    // If nothing was released for that long, the last reread reached every replica.
    if (!states.equals(lastStates) || nowNanos - releasedNanos > 2 * MAX_BACKOFF_NANOS) {
      lastStates = states;
      backoffNanos = 0;
    }
    if (states.containsValue(NodeState.DOWN)) {
      return 0;
    }
    if (!states.containsValue(NodeState.UNKNOWN)) {
      return Long.MAX_VALUE;
    }
    if (logEnd.getAsLong() > releasedEnd
        && (backoffNanos == 0 || nowNanos - releasedNanos >= backoffNanos)) {
      releasedEnd = logEnd.getAsLong();
      releasedNanos = nowNanos;
      backoffNanos = Math.min(MAX_BACKOFF_NANOS, Math.max(MIN_BACKOFF_NANOS, 2 * backoffNanos));
    }
    return releasedEnd;
  }
}
