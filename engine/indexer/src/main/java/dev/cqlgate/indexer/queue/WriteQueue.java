package dev.cqlgate.indexer.queue;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.journal.RescanTracker;
import dev.cqlgate.indexer.journal.TableJournal;
import dev.cqlgate.indexer.queue.WriteTracker.TrackedWrite;
import dev.cqlgate.indexer.work.TaskGroup;
import dev.cqlgate.types.Slice;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The marks of the writes to one table through this gateway, from the journal to their batches. */
@ThreadSafe
public final class WriteQueue {
  /** Processes a batch, apart from the slices that it chooses to defer. */
  @FunctionalInterface
  public interface BatchHandler {
    /**
     * Blocks until the batch is processed.
     *
     * @param defer queues wide slices for another task, or returns false if it has no room
     */
    void process(List<Mark> marks, Predicate<List<Slice>> defer);
  }

  private final UUID tableUuid;
  private final RescanTracker rescans;
  private final WideSliceQueue wideSlices;
  private final MarkLog log;
  private final WriteTracker tracker;
  private final JournalConsumer consumer;

  /**
   * Opens the log, and adds the queue's tasks to the group.
   *
   * @param rereads takes the marks of writes that may take effect later
   */
  public WriteQueue(
      UUID tableUuid,
      TableJournal journal,
      Consumer<List<Mark>> rereads,
      TaskGroup tasks,
      Clock clock) {
    this.tableUuid = tableUuid;
    this.rescans = journal.rescanTracker();
    this.wideSlices = new WideSliceQueue(tasks, clock);
    this.log = new MarkLog(journal, "writes", clock);
    this.tracker = new WriteTracker(journal, log, rereads, wideSlices::firstUnfinished, clock);
    this.consumer = new JournalConsumer(log, Duration.ZERO, tracker, tasks, "Indexing", clock);
  }

  /** Sets what processes the batches and the deferred slices. Call it before the tasks start. */
  public void consumeWith(BatchHandler handler, Consumer<List<Mark>> wideSliceHandler) {
    wideSlices.consumeWith(wideSliceHandler);
    consumer.consumeWith(
        marks ->
            handler.process(
                marks,
                slices ->
                    wideSlices.offer(slices, consumer.processedEnd(), marks.get(0).millis())));
  }

  /** The marks before this sequence number are indexed. Takes no lock. */
  public long indexedEnd() {
    // In this order, so that a slice which is being deferred is not missed.
    long processed = consumer.processedEnd();
    return Math.min(processed, wideSlices.firstUnfinished());
  }

  /** Every write that has ended has a mark before this sequence number. May wait for the disk. */
  public long markedEnd() {
    return tracker.markedEnd();
  }

  /** As {@link #markedEnd}, but may lack a slow write that has only just ended. Takes no lock. */
  public long approximateMarkedEnd() {
    return log.end();
  }

  /** Returns the number of slow writes that will be marked again when they end. Takes no lock. */
  public long slowWrites() {
    return tracker.slowWrites();
  }

  /** Returns the age of the oldest mark that is being processed. Takes no lock. */
  public long lagMillis() {
    return Math.max(consumer.lagMillis(), wideSlices.lagMillis());
  }

  /**
   * Indexes the marks before this sequence number as soon as their writes end, without batching.
   */
  public void expedite(long end) {
    consumer.expedite(end);
  }

  UUID tableUuid() {
    return tableUuid;
  }

  void record(List<TrackedWrite> writes) {
    tracker.record(writes);
  }

  void writeEnded() {
    consumer.wake();
  }

  void requireRescan() {
    rescans.requireRescan();
  }
}
