package dev.cqlgate.indexer.work;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.ManualClock;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class RateLimiterTest {
  @Test
  void eachCallerWaitsForTheRowsBeforeItAndIdleTimeAllowsNoBurst() {
    ManualClock clock = new ManualClock();
    RateLimiter limiter = new RateLimiter(100, clock);
    Duration second = Duration.ofSeconds(1);

    assertThat(limiter.reserve(200)).isZero();
    clock.advance(second);
    assertThat(limiter.reserve(100)).isEqualTo(second.toNanos());
    clock.advance(Duration.ofMinutes(1));
    assertThat(limiter.reserve(100)).isZero();
    assertThat(limiter.reserve(100)).isEqualTo(second.toNanos());
  }
}
