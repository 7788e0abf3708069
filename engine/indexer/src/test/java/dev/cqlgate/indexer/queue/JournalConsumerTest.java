package dev.cqlgate.indexer.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.fake.ManualScheduler;
import dev.cqlgate.indexer.fake.Readings;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.journal.JournalOptions;
import dev.cqlgate.indexer.journal.TableJournal;
import dev.cqlgate.indexer.work.Signal;
import dev.cqlgate.indexer.work.TaskGroup;
import dev.cqlgate.solr.SolrRefusedException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalConsumerTest {
  private final ManualScheduler scheduler = new ManualScheduler();
  private final Clock clock = scheduler.clock();
  private final TaskGroup tasks = new TaskGroup("shop.readings", scheduler, clock, new Signal());
  private Journal journal;
  private TableJournal tableJournal;
  private MarkLog log;
  private final List<Integer> batchSizes = new ArrayList<>();
  private boolean failing;

  @BeforeEach
  void open(@TempDir Path folder) {
    journal =
        Journal.open(
            new JournalOptions(folder, 16 << 20, JournalOptions.Sync.PERIODIC, Duration.ZERO));
    tableJournal = journal.table(Readings.TABLE_UUID, "shop.readings", () -> {});
    log = new MarkLog(tableJournal, "writes", clock);
  }

  @AfterEach
  void close() {
    journal.close();
  }

  @Test
  void marksThatArriveWithinTheIntervalShareABatch() {
    JournalConsumer consumer = consumer(Duration.ZERO);
    for (int i = 0; i < 4; i++) {
      append(consumer, 1);
      scheduler.advance(Duration.ofMillis(30));
    }

    assertThat(batchSizes).containsExactly(1, 3);
    assertThat(consumer.waiting()).isZero();
  }

  @Test
  void aFullBatchIsFollowedByTheNextAtOnce() {
    append(consumer(Duration.ZERO), BatchReader.MAX_BATCH_MARKS + 1);

    scheduler.runDueTasks();

    assertThat(batchSizes).containsExactly(BatchReader.MAX_BATCH_MARKS, 1);
  }

  @Test
  void aFailedBatchIsRetriedAndStaysInTheLogMeanwhile() {
    JournalConsumer consumer = consumer(Duration.ZERO);
    failing = true;
    append(consumer, 2);
    scheduler.advance(Duration.ofSeconds(1));
    append(consumer, 3);
    assertThat(log.checkpoint().done()).isZero();
    assertThat(consumer.lagMillis()).isEqualTo(1000);

    failing = false;
    scheduler.advance(Duration.ofSeconds(3));

    assertThat(batchSizes).containsExactly(2, 3);
    assertThat(log.checkpoint().done()).isEqualTo(5);
    assertThat(consumer.lagMillis()).isZero();
  }

  @Test
  void expeditedMarksBehindAFailedBatchFollowItAtOnce() {
    JournalConsumer consumer = consumer(Duration.ZERO);
    failing = true;
    append(consumer, 2);
    scheduler.runDueTasks();
    append(consumer, 3);
    consumer.expedite(log.end());

    failing = false;
    scheduler.advance(Duration.ofMillis(100));

    assertThat(batchSizes).containsExactly(2, 3);
  }

  @Test
  void eachMarkWaitsForItsOwnDelay() {
    JournalConsumer consumer = consumer(Duration.ofSeconds(30));
    append(consumer, 1);
    scheduler.advance(Duration.ofSeconds(20));
    append(consumer, 2);
    assertThat(batchSizes).isEmpty();

    scheduler.advance(Duration.ofSeconds(29));
    assertThat(batchSizes).containsExactly(1);
    scheduler.advance(Duration.ofSeconds(2));

    assertThat(batchSizes).containsExactly(1, 2);
  }

  @Test
  void anIdleLogLosesItsFiles() {
    append(consumer(Duration.ZERO), 1);

    scheduler.advance(Duration.ofSeconds(6));

    assertThat(journal.bytes()).isZero();
  }

  private JournalConsumer consumer(Duration delay) {
    JournalConsumer consumer =
        new JournalConsumer(log, delay, Watermarks.NONE, tasks, "Indexing", clock);
    consumer.consumeWith(
        marks -> {
          if (failing) {
            throw new SolrRefusedException(500, "no space");
          }
          batchSizes.add(marks.size());
        });
    return consumer;
  }

  private void append(JournalConsumer consumer, int count) {
    log.append(Collections.nCopies(count, Mark.of(Readings.key(1, 1), clock.millis())));
    consumer.wake();
  }
}
