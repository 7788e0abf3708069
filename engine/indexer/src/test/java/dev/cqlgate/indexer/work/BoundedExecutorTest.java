package dev.cqlgate.indexer.work;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class BoundedExecutorTest {
  @Test
  void aSmallJobPassesWhileTwoLargeOnesHoldAllTheSeatsThatTheyMay() throws InterruptedException {
    try (WorkerPool workers = new WorkerPool()) {
      BoundedExecutor crew = new BoundedExecutor(workers, 4);
      CountDownLatch seated = new CountDownLatch(5);
      CompletableFuture<Void> gate = new CompletableFuture<>();
      AtomicInteger done = new AtomicInteger();
      Runnable large =
          () ->
              crew.forEach(
                  IntStream.range(0, 20).iterator(),
                  20,
                  item -> {
                    seated.countDown();
                    gate.join();
                    done.incrementAndGet();
                  });
      List<CompletableFuture<Void>> jobs =
          List.of(
              CompletableFuture.runAsync(large, workers),
              CompletableFuture.runAsync(large, workers));
      seated.await();

      crew.forEach(IntStream.range(0, 10).iterator(), 10, item -> done.incrementAndGet());
      assertThat(done).hasValue(10);

      gate.complete(null);
      jobs.forEach(CompletableFuture::join);
      assertThat(done).hasValue(50);
    }
  }
}
