package dev.cqlgate.indexer.reread;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.metadata.NodeState;
import dev.cqlgate.concurrent.ManualClock;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class CassandraReplicaWatermarksTest {
  private NodeState remote = NodeState.UNKNOWN;
  private long logEnd;
  private final ManualClock clock = new ManualClock();
  private final CassandraReplicaWatermarks watermarks =
      new CassandraReplicaWatermarks(
          () -> Map.of(new UUID(0, 1), NodeState.UP, new UUID(0, 2), remote), () -> logEnd, clock);

  @Test
  void aReplicaOfUnknownStateIsTriedLessAndLessOftenAndAtOnceWhenItIsUp() {
    logEnd = 1;
    for (int second = 0; second < 3600; second++) {
      clock.advance(Duration.ofSeconds(1));
      // Each try misses the replica again, and so leaves another mark.
      logEnd += watermarks.readableEnd() >= logEnd ? 1 : 0;
    }
    assertThat(logEnd).isBetween(5L, 15L);

    remote = NodeState.UP;
    assertThat(watermarks.readableEnd()).isGreaterThanOrEqualTo(logEnd);
  }

  @Test
  void nothingPassesWhileANodeIsDown() {
    remote = NodeState.DOWN;
    logEnd = 5;

    assertThat(watermarks.readableEnd()).isZero();
  }
}
