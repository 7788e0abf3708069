package dev.cqlgate.indexer.sync;

import static dev.cqlgate.indexer.sync.MarkTest.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.indexer.dirty.PendingWrite.Outcome;
import dev.cqlgate.indexer.dirty.WriteTtl;
import dev.cqlgate.indexer.journal.Checkpoint;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.journal.JournalOptions;
import dev.cqlgate.indexer.journal.TableJournal;
import dev.cqlgate.indexer.sync.WriteTracker.Write;
import dev.cqlgate.types.ClusteringRange;
import dev.cqlgate.types.RowKey;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WriteTrackerTest {
  private final UUID table = UUID.randomUUID();
  private final List<RowKey> doubted = new ArrayList<>();
  @TempDir Path folder;
  private long nanos;
  private Journal journal;
  private TableJournal tableJournal;
  private MarkLog log;
  private WriteTracker tracker;

  @BeforeEach
  void open() {
    journal =
        Journal.open(
            new JournalOptions(
                folder, 16 * 1024, JournalOptions.Sync.BATCH, Duration.ofSeconds(1)));
    tableJournal = journal.table(table, "shop.pets", () -> {});
    log = new MarkLog(tableJournal, "writes");
    tracker =
        new WriteTracker(
            tableJournal,
            log,
            marks -> marks.forEach(mark -> doubted.add(mark.prefix())),
            () -> Long.MAX_VALUE,
            () -> nanos);
  }

  @AfterEach
  void close() {
    journal.close();
  }

  @Test
  void holdsAMarkBackUntilItsWriteIsAnswered() {
    Write first = write("01");
    write("02").finish(Outcome.APPLIED, 0);
    assertThat(take()).isEmpty();

    first.finish(Outcome.APPLIED, 0);

    assertThat(take()).containsExactly(key("01"), key("02"));
    assertThat(doubted).isEmpty();
  }

  @Test
  void skipsARefusedWrite() {
    write("01").finish(Outcome.REFUSED, 0);
    write("02").finish(Outcome.APPLIED, 0);

    assertThat(take()).containsExactly(key("02"));
  }

  @Test
  void readsAWriteOfUnknownOutcomeNowAndLater() {
    write("01").finish(Outcome.UNKNOWN, 0);

    assertThat(take()).containsExactly(key("01"));
    assertThat(doubted).containsExactly(key("01"));
  }

  @Test
  void stepsOverASlowWriteAndMarksItAgainWhenItEnds() {
    Write slow = write("01");
    write("02").finish(Outcome.APPLIED, 0);
    nanos += Duration.ofSeconds(2).toNanos();
    assertThat(take()).containsExactly(key("02"));
    assertThat(tracker.unanswered()).isZero();

    slow.finish(Outcome.APPLIED, 0);

    assertThat(tracker.marked()).isEqualTo(3);
    assertThat(take()).containsExactly(key("01"));
    assertThat(tracker.unanswered()).isEqualTo(3);
  }

  @Test
  void marksAWriteWithATtlAgainIfItWasSlowUnnoticed() {
    Mark mark =
        new Mark(
            key("01"), ClusteringRange.ALL, 1, 100_000, new WriteTtl(WriteTtl.Target.ROW, 60), 0);
    Write write = new Write(List.of(mark));
    tracker.record(List.of(write));

    write.finish(Outcome.APPLIED, 105_000);

    assertThat(tracker.marked()).isEqualTo(2);
    assertThat(List.of(log.next().mark(), log.next().mark()))
        .containsExactly(mark, mark.extendedTo(105_000));
  }

  @Test
  void givesUpOnAWriteThatIsNeverAnswered() {
    write("01");
    nanos += Duration.ofSeconds(2).toNanos();
    assertThat(take()).isEmpty();

    nanos += Duration.ofMinutes(3).toNanos();

    assertThat(take()).containsExactly(key("01"));
    assertThat(doubted).containsExactly(key("01"));
  }

  @Test
  void doubtsWhatTheLastRunLeftInFlight() {
    write("01").finish(Outcome.APPLIED, 0);
    write("02");
    assertThat(take()).containsExactly(key("01"));
    log.checkpoint(new Checkpoint(tracker.unanswered(), tracker.settled()));
    close();
    open();
    write("03").finish(Outcome.APPLIED, 0);

    assertThat(take()).containsExactly(key("02"), key("03"));
    assertThat(doubted).containsExactly(key("02"));
  }

  @Test
  void callsForARescanWhenTheJournalIsFull() {
    while (tableJournal.hasRoom()) {
      write("aa".repeat(200)).finish(Outcome.APPLIED, 0);
    }
    long marked = tracker.marked();
    assertThat(tableJournal.isIncomplete()).isFalse();

    write("01").finish(Outcome.APPLIED, 0);

    assertThat(tracker.marked()).isEqualTo(marked);
    assertThat(tableJournal.isIncomplete()).isTrue();
  }

  private Write write(String hexKey) {
    Write write = new Write(List.of(Mark.of(key(hexKey))));
    tracker.record(List.of(write));
    return write;
  }

  private List<RowKey> take() {
    List<MarkLog.Numbered> marks = new ArrayList<>();
    while (log.position() < tracker.readable()) {
      marks.add(log.next());
    }
    return tracker.admit(marks).stream().map(Mark::prefix).toList();
  }
}
