package dev.cqlgate.indexer.work;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.indexer.fake.ManualScheduler;
import dev.cqlgate.solr.SolrRefusedException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class RetryingTaskTest {
  private final ManualScheduler scheduler = new ManualScheduler();
  private final AtomicInteger runs = new AtomicInteger();

  @Test
  void wakingItDuringARunGivesOneMore() {
    RetryingTask task =
        task(
            Duration.ZERO,
            self -> {
              if (runs.incrementAndGet() == 1) {
                self.wake();
                self.wake();
              }
            });

    task.wake();
    scheduler.advance(Duration.ofHours(1));

    assertThat(runs).hasValue(2);
  }

  @Test
  void retriesWithBackoffUntilItSucceedsAndSaysWhyMeanwhile() {
    AtomicBoolean failing = new AtomicBoolean(true);
    RetryingTask task =
        task(
            Duration.ZERO,
            self -> {
              runs.incrementAndGet();
              if (failing.get()) {
                throw new SolrRefusedException(500, "no space");
              }
            });
    task.wake();

    scheduler.advance(Duration.ofMillis(100 + 200 + 400));
    assertThat(runs).hasValue(4);
    assertThat(task.problem()).contains("Solr: no space");
    assertThat(task.stuckOn()).isEmpty();
    scheduler.advance(Duration.ofSeconds(10));
    assertThat(task.stuckOn()).contains(StuckCause.SOLR);

    failing.set(false);
    scheduler.advance(Duration.ofSeconds(2));
    assertThat(task.problem()).isEmpty();
    assertThat(task.stuckOn()).isEmpty();
  }

  @Test
  void keepsItsMinimumIntervalUnlessItIsWokenNow() {
    RetryingTask task = task(Duration.ofHours(1), self -> runs.incrementAndGet());
    task.wake();
    scheduler.runDueTasks();

    task.wake();
    scheduler.advance(Duration.ofMinutes(59));
    assertThat(runs).hasValue(1);
    task.wakeNow();
    scheduler.runDueTasks();

    assertThat(runs).hasValue(2);
  }

  private RetryingTask task(Duration minInterval, RetryingTask.Step step) {
    return new RetryingTask("Testing", scheduler, scheduler.clock(), minInterval, step);
  }
}
