package dev.cqlgate.indexer.reread;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.queue.JournalConsumer;
import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.indexer.queue.MarkLog;
import dev.cqlgate.indexer.queue.Watermarks;
import dev.cqlgate.indexer.work.TaskGroup;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * Marks that are processed after a fixed delay. Once the queue is full, one mark of the whole table
 * replaces all further ones.
 */
@ThreadSafe
final class RereadQueue {
  private static final long MAX_MARKS = 1_000_000;

  private final MarkLog log;
  private final JournalConsumer consumer;
  private final Clock clock;

  /** The sequence number of the last mark of the whole table that an overflow has added. */
  @GuardedBy("this")
  private long overflowSequence = -1;

  RereadQueue(MarkLog log, Duration delay, Watermarks watermarks, TaskGroup tasks, Clock clock) {
    this.log = log;
    this.consumer = new JournalConsumer(log, delay, watermarks, tasks, "Rereading rows of", clock);
    this.clock = clock;
  }

  void consumeWith(Consumer<List<Mark>> handler) {
    consumer.consumeWith(handler);
  }

  synchronized void add(List<Mark> marks) {
    if (marks.isEmpty()) {
      return;
    }
    long nowMillis = clock.millis();
    if (log.hasRoom() && consumer.waiting() < MAX_MARKS) {
      log.append(marks.stream().map(mark -> mark.madeAt(nowMillis)).toList());
    } else if (overflowSequence < log.position()) {
      overflowSequence = log.append(List.of(Mark.everyRow(nowMillis))).orElse(-1);
    }
    consumer.wake();
  }

  long waiting() {
    return consumer.waiting();
  }
}
