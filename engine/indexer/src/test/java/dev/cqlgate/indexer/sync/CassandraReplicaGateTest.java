package dev.cqlgate.indexer.sync;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.metadata.NodeState;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class CassandraReplicaGateTest {
  private NodeState remote = NodeState.UNKNOWN;
  private long logEnd;
  private long nanos;
  private final CassandraReplicaGate gate =
      new CassandraReplicaGate(
          () -> Map.of(new UUID(0, 1), NodeState.UP, new UUID(0, 2), remote),
          () -> logEnd,
          () -> nanos);

  @Test
  void aReplicaOfUnknownStateIsTriedLessAndLessOftenAndAtOnceWhenItIsUp() {
    logEnd = 1;
    for (int second = 0; second < 3600; second++) {
      nanos += Duration.ofSeconds(1).toNanos();
      // Each try misses the replica again, and so leaves another mark.
      logEnd += gate.readable() >= logEnd ? 1 : 0;
    }
    assertThat(logEnd).isBetween(5L, 15L);

    remote = NodeState.UP;
    assertThat(gate.readable()).isGreaterThanOrEqualTo(logEnd);
  }

  @Test
  void nothingPassesWhileANodeIsDown() {
    remote = NodeState.DOWN;
    logEnd = 5;

    assertThat(gate.readable()).isZero();
  }
}
