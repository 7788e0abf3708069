package dev.cqlgate.indexer.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.indexer.fake.ManualScheduler;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class WaiterTest {
  private final ManualScheduler scheduler = new ManualScheduler();
  private final Signal signal = new Signal();
  private final Waiter waiter = new Waiter(scheduler, List.of(signal));
  private final AtomicInteger evaluations = new AtomicInteger();

  @Test
  void evaluatesAtFirstAndThenOnlyAfterASignal() {
    CompletableFuture<Void> wait = waiter.until(() -> evaluations.incrementAndGet() == 2);
    scheduler.advance(Duration.ofHours(1));
    assertThat(evaluations).hasValue(1);

    signal.fire();
    scheduler.runDueTasks();

    assertThat(wait).isCompleted();
  }

  @Test
  void aSignalDuringAnEvaluationCausesAnother() {
    CompletableFuture<Void> wait =
        waiter.until(
            () -> {
              signal.fire();
              return evaluations.incrementAndGet() == 3;
            });

    scheduler.runDueTasks();

    assertThat(wait).isCompleted();
  }

  @Test
  void signalsBeforeAnEvaluationShareIt() {
    CompletableFuture<Void> wait = waiter.until(() -> evaluations.incrementAndGet() < 0);
    IntStream.range(0, 10).forEach(each -> signal.fire());

    scheduler.runDueTasks();

    assertThat(wait).isNotDone();
    assertThat(evaluations).hasValue(1);
  }

  @Test
  void aCancelledWaitIsNotEvaluatedAgain() {
    CompletableFuture<Void> wait = waiter.until(() -> evaluations.incrementAndGet() < 0);
    scheduler.runDueTasks();

    wait.cancel(false);
    signal.fire();
    scheduler.runDueTasks();

    assertThat(evaluations).hasValue(1);
  }

  @Test
  void failsWithItsCondition() {
    CompletableFuture<Void> wait =
        waiter.until(
            () -> {
              throw new IllegalStateException("broken");
            });

    scheduler.runDueTasks();

    assertThatThrownBy(() -> wait.getNow(null)).hasRootCauseMessage("broken");
  }

  @Test
  void failsWhenTheSchedulerClosesOrHasClosed() {
    CompletableFuture<Void> before = waiter.until(() -> false);

    scheduler.close();

    assertThat(before).isCancelled();
    assertThat(waiter.until(() -> true)).isCancelled();
  }

  @Test
  @Timeout(60)
  void losesNoSignalOfAnotherThread() {
    try (WorkerPool workers = new WorkerPool()) {
      Waiter threaded = new Waiter(workers, List.of(signal));
      for (int round = 0; round < 2000; round++) {
        AtomicBoolean ready = new AtomicBoolean();
        CompletableFuture<Void> wait = threaded.until(ready::get);
        ready.set(true);
        signal.fire();

        assertThat(wait.join()).isNull();
      }
    }
  }
}
