package dev.cqlgate.solrapi.update;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class CommitTimersTest {
  @Test
  void anEarlierPromiseReplacesALaterOneAndTheNextGetsANewTimer() throws InterruptedException {
    BlockingQueue<TableId> commits = new LinkedBlockingQueue<>();
    CommitTimers timers = new CommitTimers(commits::add, Clock.SYSTEM);
    TableId table = new TableId("ks", "t");
    for (int round = 0; round < 2; round++) {
      timers.promise(table, Duration.ofDays(1));
      timers.promise(table, Duration.ofMillis(2));
      assertThat(commits.poll(1, TimeUnit.MINUTES)).isEqualTo(table);
    }
    assertThat(commits).isEmpty();
  }
}
