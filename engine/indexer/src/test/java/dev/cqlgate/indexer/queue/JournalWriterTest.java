package dev.cqlgate.indexer.queue;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.indexer.dirty.PendingWrite;
import dev.cqlgate.indexer.dirty.PendingWrite.Outcome;
import dev.cqlgate.indexer.fake.ManualScheduler;
import dev.cqlgate.indexer.fake.Readings;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.journal.JournalOptions;
import dev.cqlgate.indexer.journal.TableJournal;
import dev.cqlgate.indexer.work.Signal;
import dev.cqlgate.indexer.work.TaskGroup;
import dev.cqlgate.indexer.work.Waiter;
import dev.cqlgate.types.TableId;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class JournalWriterTest {
  private static final DirtyMark ROW = DirtyMark.of(Readings.ID, Readings.key(1, 1));

  private final ManualScheduler scheduler = new ManualScheduler();
  private final Clock clock = scheduler.clock();
  private final TaskGroup tasks = new TaskGroup("shop.readings", scheduler, clock, new Signal());
  private Journal journal;
  private TableJournal tableJournal;
  private WriteQueue queue;
  private JournalWriter writer;
  private final List<Mark> processed = new ArrayList<>();
  private final List<Mark> rereads = new ArrayList<>();

  private volatile Consumer<Collection<UUID>> beforeWrites = tables -> {};

  @BeforeEach
  void open(@TempDir Path folder) {
    journal =
        Journal.open(
            new JournalOptions(folder, 16 << 20, JournalOptions.Sync.PERIODIC, Duration.ZERO));
    tableJournal = journal.table(Readings.TABLE_UUID, "shop.readings", () -> {});
    queue = new WriteQueue(Readings.TABLE_UUID, tableJournal, rereads::addAll, tasks, clock);
    queue.consumeWith((marks, defer) -> processed.addAll(marks), processed::addAll);
    writer =
        JournalWriter.start(
            table -> Optional.of(queue).filter(found -> table.equals(Readings.ID)),
            tables -> beforeWrites.accept(tables),
            clock);
  }

  @AfterEach
  void close() {
    writer.close();
    journal.close();
  }

  @Test
  void aMarkIsJournalledBeforeItsWriteAndProcessedAfterIt() {
    PendingWrite write = begin(ROW, ConsistencyLevel.ONE);
    tasks.start();
    scheduler.runDueTasks();
    assertThat(queue.markedEnd()).isOne();
    assertThat(processed).isEmpty();

    write.finish(Outcome.APPLIED);
    scheduler.advance(JournalConsumer.BATCH_INTERVAL);

    assertThat(processed).extracting(Mark::prefix).containsExactly(ROW.prefix());
    assertThat(rereads).isEmpty();
  }

  @Test
  void aWriteAtAnyIsRereadSinceItMayOnlyBeAHint() {
    begin(ROW, ConsistencyLevel.ANY).finish(Outcome.APPLIED);

    scheduler.runDueTasks();

    assertThat(rereads).extracting(Mark::prefix).containsExactly(ROW.prefix());
  }

  @Test
  void aTableIsAnnouncedBeforeItsWriteMayBeSent() {
    List<UUID> announced = new ArrayList<>();
    beforeWrites = announced::addAll;

    begin(DirtyMark.everyRow(new TableId("shop", "unindexed")), ConsistencyLevel.ONE);
    begin(ROW, ConsistencyLevel.ONE);

    assertThat(announced).containsExactly(Readings.TABLE_UUID);
    assertThat(queue.markedEnd()).isOne();
  }

  @Test
  void aFailureOfTheJournalRequiresARescanAndLetsTheWriteGoOn() {
    beforeWrites =
        tables -> {
          throw new IllegalStateException("The test breaks the journal");
        };

    begin(ROW, ConsistencyLevel.ONE).finish(Outcome.APPLIED);

    assertThat(tableJournal.rescanTracker().isRescanRequired()).isTrue();
  }

  @Test
  void aWriteAfterTheCloseIsStillJournalled() {
    writer.close();

    begin(ROW, ConsistencyLevel.ONE);

    assertThat(queue.markedEnd()).isOne();
  }

  @Test
  void aMarkCountsAsIndexedOnlyOnceItsDeferredSliceIs() {
    List<Long> indexedMeanwhile = new ArrayList<>();
    queue.consumeWith(
        (marks, defer) -> assertThat(defer.test(List.of(Readings.partition(1)))).isTrue(),
        marks -> indexedMeanwhile.add(queue.indexedEnd()));
    begin(DirtyMark.of(Readings.ID, Readings.partition(1).prefix()), ConsistencyLevel.ONE)
        .finish(Outcome.APPLIED);
    CompletableFuture<Void> indexed =
        new Waiter(scheduler, List.of(tasks.changes())).until(() -> queue.indexedEnd() == 1);

    scheduler.runDueTasks();

    assertThat(indexedMeanwhile).containsExactly(0L);
    assertThat(indexed).isCompleted();
  }

  private PendingWrite begin(DirtyMark mark, ConsistencyLevel level) {
    return writer.beginWrite(List.of(mark), level, 1).join();
  }
}
