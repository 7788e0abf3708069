package dev.cqlgate.indexer.dirty;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.types.PartitionKey;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StaleHitMarkerTest {
  private static final TableId PETS = new TableId("shop", "pets");

  private final List<CompletableFuture<PendingWrite>> appends = new ArrayList<>();
  private final ManualClock clock = new ManualClock();
  private final StaleHitMarker marker =
      new StaleHitMarker(
          (marks, consistency, bytes) -> {
            appends.add(new CompletableFuture<>());
            return appends.get(appends.size() - 1);
          },
          clock);

  @Test
  void aHitThatManySearchesFindIsMarkedOnceInAPeriod() {
    IntStream.range(0, 60).forEach(search -> marker.mark(PETS, key(1)));
    assertThat(appends).hasSize(1);

    appends.get(0).complete(outcome -> {});
    clock.advance(Duration.ofSeconds(3));
    marker.mark(PETS, key(1));
    assertThat(appends).hasSize(2);
  }

  @Test
  void marksDoNotPileUpBehindAStalledJournal() {
    for (int id = 0; id < 100_000; id++) {
      clock.advance(Duration.ofSeconds(1));
      marker.mark(PETS, key(id));
    }

    assertThat(appends.size())
        .isBetween(1, StaleHitMarker.MAX_BYTES_PER_PERIOD / StaleHitMarker.MARK_OVERHEAD_BYTES);
  }

  private static RowKey key(int id) {
    return new RowKey(new PartitionKey(List.of(ByteBuffer.allocate(4).putInt(0, id))), List.of());
  }
}
