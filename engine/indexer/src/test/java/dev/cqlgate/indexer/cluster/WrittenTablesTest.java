package dev.cqlgate.indexer.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.ManualClock;
import java.time.Duration;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class WrittenTablesTest {
  private static final UUID PETS = new UUID(0, 1);

  private final ManualClock clock = new ManualClock();
  private final WrittenTables tables = new WrittenTables(clock);

  @Test
  void aGatewayAloneNamesNothingAndNeverWaits() {
    tables.stored(tables.forNextHeartbeat(true));

    assertThat(tables.add(PETS)).isCompleted();
    assertThat(tables.forNextHeartbeat(true)).isNull();
  }

  @Test
  void theFirstWriteWaitsForAHeartbeatThatWasMadeAfterIt() {
    Set<UUID> earlier = tables.forNextHeartbeat(false);
    CompletableFuture<Void> write = tables.add(PETS);
    tables.stored(earlier);
    assertThat(write).isNotDone();

    tables.stored(tables.forNextHeartbeat(false));
    assertThat(write).isCompleted();
    assertThat(tables.add(PETS)).isCompleted();
  }

  @Test
  void aWriteWaitsAgainAsSoonAsAHeartbeatWithoutItsTableIsOnItsWay() {
    assertThat(tables.add(PETS)).isCompleted();
    tables.stored(tables.forNextHeartbeat(false));
    clock.advance(Duration.ofMinutes(1));

    assertThat(tables.forNextHeartbeat(false)).isEmpty();
    assertThat(tables.add(PETS)).isNotDone();
  }
}
