package dev.cqlgate.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.concurrent.ManualClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SearchMemoryTest {
  private static final long MIB = 1 << 20;
  private static final Duration PATIENT = Duration.ofHours(1);

  private final SearchMemory memory = new SearchMemory(64 * MIB, 32 * MIB, new ManualClock());

  @Test
  void aSearchBeyondItsOwnLimitIsInvalid() {
    SearchMemory.Account account = open();

    assertThat(account.tryCharge(64 * MIB)).isTrue();
    assertThat(account.tryCharge(1)).isFalse();
    assertFails(account.charge(1), SearchErrorCode.TOO_COSTLY, "64 MiB");
  }

  @Test
  void largeSearchesWaitInTheirOrderWhileSmallOnesPass() {
    SearchMemory.Account first = open();
    SearchMemory.Account second = open();
    assertThat(first.tryCharge(60 * MIB) && second.tryCharge(20 * MIB)).isTrue();

    CompletableFuture<Void> third = open().charge(30 * MIB);
    CompletableFuture<Void> fourth = open().charge(2 * MIB);
    assertThat(open().charge(MIB)).isCompleted();
    assertThat(List.of(third, fourth)).noneMatch(CompletableFuture::isDone);
    assertThat(memory.isContended()).isTrue();

    first.close();
    assertThat(List.of(third, fourth)).allMatch(CompletableFuture::isDone);
    assertThat(memory.isContended()).isFalse();
  }

  @Test
  void aWaitBeyondTheSearchsTimeIsOverloaded() {
    assertThat(open().tryCharge(64 * MIB)).isTrue();

    assertFails(
        memory.open(Duration.ZERO, Runnable::run).charge(30 * MIB),
        SearchErrorCode.BUSY,
        "Other searches");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void searchesThatGrowInAnyOrderAllEndWithinTheBudget(long seed) {
    Random random = new Random(seed);
    List<Runnable> ready = new ArrayList<>();
    AtomicInteger ended = new AtomicInteger();
    for (int i = 0; i < 200; i++) {
      SearchMemory.Account account = memory.open(PATIENT, ready::add);
      long goal = random.nextLong(random.nextBoolean() ? MIB : 64 * MIB);
      ready.add(() -> grow(account, goal, random, ready, ended));
    }

    while (!ready.isEmpty()) {
      ready.remove(random.nextInt(ready.size())).run();
      assertThat(memory.bytesInUse()).isLessThanOrEqualTo(96 * MIB);
    }

    assertThat(ended).hasValue(200);
    assertThat(memory.bytesInUse()).isZero();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure shows as a search that never ends.
  private static void grow(
      SearchMemory.Account account,
      long goal,
      Random random,
      List<Runnable> ready,
      AtomicInteger ended) {
    if (account.used() >= goal) {
      account.close();
      ended.incrementAndGet();
      return;
    }
    if (random.nextInt(4) == 0) {
      account.shrinkTo(account.used() / 2);
    }
    long step = 1 + random.nextLong(goal - account.used());
    account
        .reserve(step, 2 * step)
        .thenCompose(reserved -> account.charge(step))
        .thenRun(() -> ready.add(() -> grow(account, goal * 9 / 10, random, ready, ended)));
  }

  private SearchMemory.Account open() {
    return memory.open(PATIENT, Runnable::run);
  }

  private static void assertFails(CompletableFuture<?> future, SearchErrorCode code, String words) {
    assertThatThrownBy(future::join)
        .hasMessageContaining(words)
        .matches(
            failure -> failure.getCause() instanceof SearchException error && error.code() == code);
  }
}
