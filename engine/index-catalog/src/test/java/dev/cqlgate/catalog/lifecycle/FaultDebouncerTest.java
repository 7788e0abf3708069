package dev.cqlgate.catalog.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class FaultDebouncerTest {
  private static final Duration GRACE = Duration.ofNanos(10);

  private final AtomicLong clock = new AtomicLong();
  private final FaultDebouncer suspicions = new FaultDebouncer(clock::get);

  @Test
  void aFindingCountsOnceEveryRoundHasMadeItForLongEnough() {
    assertThat(foundAt(0)).isFalse();
    assertThat(foundAt(9)).isFalse();
    assertThat(suspicions.anyYoungerThan(GRACE)).isTrue();
    assertThat(foundAt(10)).isTrue();
    assertThat(suspicions.anyYoungerThan(GRACE)).isFalse();
  }

  @Test
  void aRoundWithoutTheFindingStartsItsTimeAgain() {
    foundAt(0);
    suspicions.startRound();
    assertThat(foundAt(50)).isFalse();
  }

  private boolean foundAt(long nanos) {
    clock.set(nanos);
    suspicions.startRound();
    return suspicions.hasLasted("unused", GRACE);
  }
}
