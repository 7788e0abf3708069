package dev.cqlgate.indexer.queue;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.journal.TableJournal;
import dev.cqlgate.indexer.work.TaskGroup;
import dev.cqlgate.indexer.work.Waiter;
import dev.cqlgate.types.RowKey;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reindexes rows that no write has marked: expired ones, and those that a verification repairs. The
 * marks go through the journal, so the work is finished after a crash.
 */
@ThreadSafe
public final class ReindexQueue {
  private final MarkLog log;
  private final JournalConsumer consumer;
  private final TaskGroup tasks;
  private final Waiter waiter;
  private final Clock clock;

  /** The waiter must be woken by {@link TaskGroup#changes}. */
  public ReindexQueue(TableJournal journal, TaskGroup tasks, Waiter waiter, Clock clock) {
    this.log = new MarkLog(journal, "upkeep", clock);
    this.consumer =
        new JournalConsumer(log, Duration.ZERO, Watermarks.NONE, tasks, "Indexing", clock);
    this.tasks = tasks;
    this.waiter = waiter;
    this.clock = clock;
  }

  /** See {@link JournalConsumer#consumeWith}. */
  public void consumeWith(Consumer<List<Mark>> handler) {
    consumer.consumeWith(handler);
  }

  /** Blocks until Solr has the rows, or the table's tasks have stopped. */
  public void reindex(List<RowKey> keys) {
    if (!keys.isEmpty()) {
      log.append(keys.stream().map(key -> Mark.of(key, clock.millis())).toList());
      long end = log.end();
      consumer.expedite(end);
      Blocking.get(waiter.until(() -> tasks.isStopped() || consumer.processedEnd() >= end));
    }
  }

  /** Returns the number of marks that are not processed yet. Takes no lock. */
  public long waiting() {
    return consumer.waiting();
  }
}
