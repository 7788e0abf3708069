package dev.cqlgate.indexer.queue;

import static dev.cqlgate.indexer.queue.MarkTest.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.indexer.dirty.PendingWrite.Outcome;
import dev.cqlgate.indexer.dirty.WriteTtl;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.journal.JournalOptions;
import dev.cqlgate.indexer.journal.LogCheckpoint;
import dev.cqlgate.indexer.journal.TableJournal;
import dev.cqlgate.indexer.queue.WriteTracker.TrackedWrite;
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
  private final List<RowKey> reread = new ArrayList<>();
  @TempDir Path folder;
  private final ManualClock clock = new ManualClock();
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
    log = new MarkLog(tableJournal, "writes", clock);
    tracker =
        new WriteTracker(
            tableJournal,
            log,
            marks -> marks.forEach(mark -> reread.add(mark.prefix())),
            () -> Long.MAX_VALUE,
            clock);
  }

  @AfterEach
  void close() {
    journal.close();
  }

  @Test
  void holdsAMarkBackUntilItsWriteHasAReply() {
    TrackedWrite first = write("01");
    write("02").finish(Outcome.APPLIED, 0);
    assertThat(take()).isEmpty();

    first.finish(Outcome.APPLIED, 0);

    assertThat(take()).containsExactly(key("01"), key("02"));
    assertThat(reread).isEmpty();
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
    assertThat(reread).containsExactly(key("01"));
  }

  @Test
  void skipsASlowWriteAndMarksItAgainWhenItEnds() {
    TrackedWrite slow = write("01");
    write("02").finish(Outcome.APPLIED, 0);
    clock.advance(Duration.ofSeconds(2));
    assertThat(take()).containsExactly(key("02"));
    assertThat(tracker.firstRetained()).isZero();

    slow.finish(Outcome.APPLIED, 0);

    assertThat(tracker.markedEnd()).isEqualTo(3);
    assertThat(take()).containsExactly(key("01"));
    assertThat(tracker.firstRetained()).isEqualTo(3);
  }

  @Test
  void marksAWriteWithATtlAgainIfItWasSlowUnnoticed() {
    Mark mark =
        new Mark(
            key("01"), ClusteringRange.ALL, 1, 100_000, new WriteTtl(WriteTtl.Target.ROW, 60), 0);
    TrackedWrite write = new TrackedWrite(List.of(mark));
    tracker.record(List.of(write));

    write.finish(Outcome.APPLIED, 105_000);

    assertThat(tracker.markedEnd()).isEqualTo(2);
    assertThat(List.of(log.next().mark(), log.next().mark()))
        .containsExactly(mark, mark.extendedTo(105_000));
  }

  @Test
  void givesUpOnAWriteThatNeverGetsAReply() {
    write("01");
    clock.advance(Duration.ofSeconds(2));
    assertThat(take()).isEmpty();

    clock.advance(Duration.ofMinutes(3));

    assertThat(take()).containsExactly(key("01"));
    assertThat(reread).containsExactly(key("01"));
  }

  @Test
  void rereadsWhatTheLastRunLeftInFlight() {
    write("01").finish(Outcome.APPLIED, 0);
    write("02");
    assertThat(take()).containsExactly(key("01"));
    log.checkpoint(new LogCheckpoint(tracker.firstRetained(), tracker.settledEnd()));
    close();
    open();
    write("03").finish(Outcome.APPLIED, 0);

    assertThat(take()).containsExactly(key("02"), key("03"));
    assertThat(reread).containsExactly(key("02"));
  }

  @Test
  void requiresARescanWhenTheJournalIsFull() {
    while (tableJournal.hasRoom()) {
      write("aa".repeat(200)).finish(Outcome.APPLIED, 0);
    }
    long marked = tracker.markedEnd();
    assertThat(tableJournal.rescanTracker().isRescanRequired()).isFalse();

    write("01").finish(Outcome.APPLIED, 0);

    assertThat(tracker.markedEnd()).isEqualTo(marked);
    assertThat(tableJournal.rescanTracker().isRescanRequired()).isTrue();
  }

  private TrackedWrite write(String hexKey) {
    TrackedWrite write = new TrackedWrite(List.of(Mark.of(key(hexKey), 0)));
    tracker.record(List.of(write));
    return write;
  }

  private List<RowKey> take() {
    List<SequencedMark> marks = new ArrayList<>();
    while (log.position() < tracker.readableEnd()) {
      marks.add(log.next());
    }
    return tracker.admit(marks).stream().map(Mark::prefix).toList();
  }
}
