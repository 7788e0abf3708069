package dev.cqlgate.indexer.work;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class BoundedExecutorTest {
  @Test
  void aSmallJobRunsWhileTwoLargeOnesHoldAllTheSlotsThatTheyMay() throws InterruptedException {
    try (WorkerPool workers = new WorkerPool()) {
      BoundedExecutor executor = new BoundedExecutor(workers, 4);
      CountDownLatch started = new CountDownLatch(5);
      CompletableFuture<Void> release = new CompletableFuture<>();
      AtomicInteger done = new AtomicInteger();
      Runnable large =
          () ->
              executor.forEach(
                  IntStream.range(0, 20).iterator(),
                  20,
                  item -> {
                    started.countDown();
                    release.join();
                    done.incrementAndGet();
                  });
      List<CompletableFuture<Void>> jobs =
          List.of(
              CompletableFuture.runAsync(large, workers),
              CompletableFuture.runAsync(large, workers));
      started.await();

      executor.forEach(IntStream.range(0, 10).iterator(), 10, item -> done.incrementAndGet());
      assertThat(done).hasValue(10);

      release.complete(null);
      jobs.forEach(CompletableFuture::join);
      assertThat(done).hasValue(50);
    }
  }

  @Test
  void manyJobsFinishAndNeverExceedTheSlots() {
    try (WorkerPool workers = new WorkerPool()) {
      BoundedExecutor executor = new BoundedExecutor(workers, 3);
      AtomicInteger running = new AtomicInteger();
      AtomicInteger peak = new AtomicInteger();
      AtomicInteger done = new AtomicInteger();
      Consumer<Integer> action =
          item -> {
            peak.accumulateAndGet(running.incrementAndGet(), Math::max);
            done.incrementAndGet();
            running.decrementAndGet();
          };

      IntStream.range(0, 12)
          .mapToObj(
              job ->
                  CompletableFuture.runAsync(
                      () -> executor.forEach(IntStream.range(0, 100).iterator(), 100, action),
                      workers))
          .toList()
          .forEach(CompletableFuture::join);

      assertThat(done).hasValue(1200);
      assertThat(peak).hasValueLessThanOrEqualTo(5);
    }
  }
}
