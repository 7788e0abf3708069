package dev.cqlgate.indexer.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class WrittenTablesTest {
  private static final UUID PETS = new UUID(0, 1);

  private long nanos;
  private final WrittenTables tables = new WrittenTables(() -> nanos);

  @Test
  void aGatewayAloneNamesNothingAndNeverWaits() {
    tables.stored(tables.toReport(true));

    assertThat(tables.add(PETS)).isCompleted();
    assertThat(tables.toReport(true)).isNull();
  }

  @Test
  void theFirstWriteWaitsForAReportThatWasMadeAfterIt() {
    Set<UUID> earlier = tables.toReport(false);
    CompletableFuture<Void> write = tables.add(PETS);
    tables.stored(earlier);
    assertThat(write).isNotDone();

    tables.stored(tables.toReport(false));
    assertThat(write).isCompleted();
    assertThat(tables.add(PETS)).isCompleted();
  }

  @Test
  void aWriteWaitsAgainAsSoonAsAReportWithoutItsTableIsOnItsWay() {
    assertThat(tables.add(PETS)).isCompleted();
    tables.stored(tables.toReport(false));
    nanos += Duration.ofMinutes(1).toNanos();

    assertThat(tables.toReport(false)).isEmpty();
    assertThat(tables.add(PETS)).isNotDone();
  }
}
