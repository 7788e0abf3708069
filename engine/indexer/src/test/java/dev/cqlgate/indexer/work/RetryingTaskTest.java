package dev.cqlgate.indexer.work;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.solr.SolrRefusedException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RetryingTaskTest {
  private final WorkerPool workers = new WorkerPool();
  private final AtomicInteger runs = new AtomicInteger();

  @AfterEach
  void stop() {
    workers.close();
  }

  @Test
  void wakingItDuringARunGivesOneMore() {
    CompletableFuture<Void> release = new CompletableFuture<>();
    RetryingTask chore =
        chore(
            Duration.ZERO,
            self -> {
              runs.incrementAndGet();
              release.join();
            });
    chore.wake();
    await(() -> runs.get() == 1);

    chore.wake();
    chore.wake();
    assertThat(runs).hasValue(1);
    release.complete(null);

    await(() -> runs.get() == 2);
  }

  @Test
  void triesAgainUntilItSucceedsAndSaysWhyMeanwhile() {
    CompletableFuture<Void> mended = new CompletableFuture<>();
    RetryingTask chore =
        chore(
            Duration.ZERO,
            self -> {
              if (!mended.isDone()) {
                throw new SolrRefusedException(500, "no space");
              }
            });
    chore.wake();
    await(() -> chore.problem().isPresent());
    assertThat(chore.problem()).contains("Solr: no space");

    mended.complete(null);

    await(() -> chore.problem().isEmpty());
  }

  @Test
  void keepsItsPaceUnlessItIsHurried() {
    RetryingTask chore = chore(Duration.ofHours(1), self -> runs.incrementAndGet());
    chore.wake();
    await(() -> runs.get() == 1);
    chore.wake();
    assertThat(runs).hasValue(1);

    chore.hurry();

    await(() -> runs.get() == 2);
  }

  @Test
  void aThrottleMakesEachCallerPayForTheOneBefore() {
    RateLimiter throttle = new RateLimiter(100);
    long start = System.nanoTime();
    long second = Duration.ofSeconds(1).toNanos();

    assertThat(throttle.reserve(200, start)).isZero();
    assertThat(throttle.reserve(100, start + second)).isEqualTo(second);
    assertThat(throttle.reserve(100, start + 60 * second)).isZero();
    assertThat(throttle.reserve(100, start + 60 * second)).isEqualTo(second);
  }

  private RetryingTask chore(Duration pace, RetryingTask.Step step) {
    return new RetryingTask("Testing", workers, pace, step);
  }

  private void await(BooleanSupplier condition) {
    assertThat(workers.until(condition)).succeedsWithin(Duration.ofMinutes(1));
  }
}
