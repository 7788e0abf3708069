package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.work.RetryingTask;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Marks that are to be worked on after a fixed delay. When they grow too many, one mark of the
 * whole table stands for all that follow. Thread-safe.
 */
final class DelayLine {
  private static final long MOST_MARKS = 1_000_000;

  private final MarkLog log;
  private final Duration delay;
  private final JournalConsumer feed;
  private long tableMark = -1;

  DelayLine(
      MarkLog log,
      Duration delay,
      JournalConsumer.Gate gate,
      Consumer<List<Mark>> work,
      Function<RetryingTask.Step, RetryingTask> chores) {
    this.log = log;
    this.delay = delay;
    this.feed = new JournalConsumer(log, delay, gate, work, chores);
  }

  synchronized void add(List<Mark> marks) {
    if (marks.isEmpty()) {
      return;
    }
    if (log.hasRoom() && feed.waiting() < MOST_MARKS) {
      log.append(marks.stream().map(Mark::renewed).toList());
    } else if (tableMark < log.position()) {
      tableMark = log.append(List.of(Mark.of(null))).orElse(-1);
    }
    feed.chore().wakeIn(delay);
  }

  long waiting() {
    return feed.waiting();
  }
}
