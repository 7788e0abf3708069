package dev.cqlgate.indexer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.indexer.dirty.PendingWrite;
import dev.cqlgate.types.PartitionKey;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RechecksTest {
  private static final TableId PETS = new TableId("shop", "pets");

  private final List<CompletableFuture<PendingWrite>> announced = new ArrayList<>();
  private final AtomicLong now = new AtomicLong();
  private final Rechecks rechecks =
      new Rechecks(
          (marks, consistency, bytes) -> {
            announced.add(new CompletableFuture<>());
            return announced.get(announced.size() - 1);
          },
          now::get);

  @Test
  void aHitThatManySearchesMeetIsMarkedOnceInAPeriod() {
    IntStream.range(0, 60).forEach(search -> rechecks.add(PETS, key(1)));
    assertThat(announced).hasSize(1);

    announced.get(0).complete(outcome -> {});
    now.addAndGet(Duration.ofSeconds(3).toNanos());
    rechecks.add(PETS, key(1));
    assertThat(announced).hasSize(2);
  }

  @Test
  void marksDoNotPileUpBehindAStalledJournal() {
    for (int id = 0; id < 100_000; id++) {
      now.addAndGet(Duration.ofSeconds(1).toNanos());
      rechecks.add(PETS, key(id));
    }

    assertThat(announced.size()).isBetween(1, Rechecks.MOST_BYTES / Rechecks.MARK_BYTES);
  }

  private static RowKey key(int id) {
    return new RowKey(new PartitionKey(List.of(ByteBuffer.allocate(4).putInt(0, id))), List.of());
  }
}
