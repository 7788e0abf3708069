package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.journal.Checkpoint;
import dev.cqlgate.indexer.transfer.FetchSize;
import dev.cqlgate.indexer.work.RetryingTask;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Works off one log of marks in order, a batch at a time. A batch is tried until it succeeds, and
 * only then may the log forget it. The backlog behind it stays on the disk.
 */
final class JournalConsumer {
  static final int BATCH_MARKS = 4000;

  /** Few large requests cost Solr far less than many small ones, so marks are left to gather. */
  static final Duration PACE = Duration.ofMillis(100);

  private static final int BATCH_KEY_BYTES = 1 << 20;
  private static final Duration BLOCKED_INTERVAL = Duration.ofMillis(500);
  private static final Duration TIDY_DELAY = Duration.ofSeconds(5);

  /** Says which marks of a log may be worked on. */
  interface Gate {
    /** Marks from this sequence number on must wait. */
    default long readable() {
      return Long.MAX_VALUE;
    }

    /** The log must keep the marks from this sequence number on, even if they were passed. */
    default long unanswered() {
      return Long.MAX_VALUE;
    }

    /** See {@link Checkpoint#settled}. */
    default long settled() {
      return unanswered();
    }

    /** Sees each readable mark once, and returns those that need work. */
    default List<Mark> admit(List<MarkLog.Numbered> marks) {
      return marks.stream().map(MarkLog.Numbered::mark).toList();
    }
  }

  private final MarkLog log;
  private final Duration delay;
  private final Gate gate;
  private final Consumer<List<Mark>> work;
  private final RetryingTask chore;

  private List<Mark> batch = List.of();
  private boolean batchIsFull;
  private MarkLog.@Nullable Numbered notYetDue;
  private volatile long done;
  private volatile long oldestMillis;

  /**
   * Makes a feed, which does nothing until it is woken.
   *
   * @param delay how old a mark must be before it is worked on
   */
  JournalConsumer(
      MarkLog log,
      Duration delay,
      Gate gate,
      Consumer<List<Mark>> work,
      Function<RetryingTask.Step, RetryingTask> chores) {
    this.log = log;
    this.delay = delay;
    this.gate = gate;
    this.work = work;
    this.done = log.position();
    this.chore = chores.apply(this::step);
  }

  RetryingTask chore() {
    return chore;
  }

  /** The marks before this sequence number are finished with. */
  long done() {
    return done;
  }

  /** The sequence number that the next mark will get. */
  long end() {
    return log.end();
  }

  long waiting() {
    long finished = done;
    return log.end() - finished;
  }

  /** The age of the oldest mark that is being worked on. Takes no lock. */
  Duration lag() {
    long oldest = oldestMillis;
    return Duration.ofMillis(oldest == 0 ? 0 : Math.max(0, System.currentTimeMillis() - oldest));
  }

  private void step(RetryingTask self) {
    long before = done;
    try {
      if (batch.isEmpty()) {
        batch = gate.admit(take());
      }
      if (!batch.isEmpty()) {
        oldestMillis = batch.get(0).millis();
        work.accept(batch);
        batch = List.of();
      }
      done = notYetDue == null ? log.position() : notYetDue.sequence();
      oldestMillis = batchIsFull ? oldestMillis : 0;
    } finally {
      checkpoint();
    }
    if (batchIsFull) {
      self.hurry();
    } else if (notYetDue != null) {
      self.wakeIn(timeUntilDue(notYetDue.mark()).plus(BLOCKED_INTERVAL));
    } else if (done < log.end() || gate.unanswered() < done) {
      self.wakeIn(delay.plus(BLOCKED_INTERVAL));
    } else if (done != before) {
      // The next checkpoint deletes the last file, if nothing has been added by then.
      self.wakeIn(TIDY_DELAY);
    }
  }

  private void checkpoint() {
    long end = log.end();
    long kept = Math.min(done, gate.unanswered());
    log.checkpoint(new Checkpoint(kept, Math.min(end, gate.settled())));
  }

  private List<MarkLog.Numbered> take() {
    long readable = gate.readable();
    List<MarkLog.Numbered> marks = new ArrayList<>();
    long rowBytes = 0;
    long keyBytes = 0;
    batchIsFull = false;
    while (!batchIsFull) {
      MarkLog.Numbered next = notYetDue;
      notYetDue = null;
      if (next == null) {
        next = log.position() < readable ? log.next() : null;
      }
      if (next == null) {
        break;
      }
      if (next.sequence() >= readable || !timeUntilDue(next.mark()).isZero()) {
        notYetDue = next;
        break;
      }
      marks.add(next);
      rowBytes += next.mark().sizeHint();
      keyBytes += next.bytes();
      batchIsFull =
          marks.size() == BATCH_MARKS
              || rowBytes >= 2L * FetchSize.BYTES
              || keyBytes >= BATCH_KEY_BYTES;
    }
    return marks;
  }

  /** A mark from the future is due: the clock has been set back. */
  private Duration timeUntilDue(Mark mark) {
    long age = System.currentTimeMillis() - mark.millis();
    return Duration.ofMillis(age < 0 ? 0 : Math.max(0, delay.toMillis() - age));
  }
}
