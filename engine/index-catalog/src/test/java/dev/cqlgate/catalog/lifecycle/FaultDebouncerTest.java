package dev.cqlgate.catalog.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.ManualClock;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class FaultDebouncerTest {
  private static final Duration GRACE = Duration.ofNanos(10);

  private final ManualClock clock = new ManualClock();
  private final FaultDebouncer faults = new FaultDebouncer(clock);

  @Test
  void aFindingCountsOnceEveryRoundHasMadeItForLongEnough() {
    assertThat(foundAt(0)).isFalse();
    assertThat(foundAt(9)).isFalse();
    assertThat(faults.anyYoungerThan(GRACE)).isTrue();
    assertThat(foundAt(10)).isTrue();
    assertThat(faults.anyYoungerThan(GRACE)).isFalse();
  }

  @Test
  void aRoundWithoutTheFindingStartsItsTimeAgain() {
    foundAt(0);
    faults.startRound();
    assertThat(foundAt(50)).isFalse();
  }

  private boolean foundAt(long nanos) {
    clock.advance(Duration.ofNanos(nanos - clock.nanoTime()));
    faults.startRound();
    return faults.hasLasted("unused", GRACE);
  }
}
