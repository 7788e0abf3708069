package dev.cqlgate.catalog.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.concurrent.ManualClock;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CreationTimeoutTest {
  private final ManualClock clock = new ManualClock();

  @Test
  void aBriefTimeoutCountsFromTheStartOfTheStatement() {
    CreationTimeout timeout = CreationTimeout.brief(clock);
    clock.advance(CreationTimeout.BRIEF);

    assertThat(timeout.await(new CompletableFuture<Void>())).isFalse();
    assertThat(timeout.await(CompletableFuture.allOf())).isTrue();
  }

  @Test
  void aFailedCreationIsThrown() {
    RuntimeException failure = new IllegalStateException("no disk");

    assertThatThrownBy(() -> CreationTimeout.NONE.await(CompletableFuture.failedFuture(failure)))
        .isSameAs(failure);
  }
}
