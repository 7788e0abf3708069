package dev.cqlgate.indexer.queue;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.DaemonThreads;
import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.indexer.dirty.DirtyRows;
import dev.cqlgate.indexer.dirty.PendingWrite;
import dev.cqlgate.indexer.dirty.PendingWrite.Outcome;
import dev.cqlgate.types.TableId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Journals marks on a thread of its own, so that no event loop waits for the disk. The thread takes
 * all the writes that have queued up, appends their marks with one call for each table, and then
 * completes their futures in the order of arrival.
 */
@ThreadSafe
public final class JournalWriter implements DirtyRows, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JournalWriter.class);
  private static final int MAX_GROUP_WRITES = 2048;

  private final Function<TableId, Optional<WriteQueue>> writeQueues;
  private final Consumer<Collection<UUID>> beforeWrites;
  private final Clock clock;
  private final Queue<JournalledWrite> queue = new ConcurrentLinkedQueue<>();
  private final Thread thread = new DaemonThreads("journal").newThread(this::run);
  private volatile boolean closed;

  private JournalWriter(
      Function<TableId, Optional<WriteQueue>> writeQueues,
      Consumer<Collection<UUID>> beforeWrites,
      Clock clock) {
    this.clock = clock;
    this.beforeWrites = beforeWrites;
    this.writeQueues = writeQueues;
  }

  /**
   * Starts the journal's thread.
   *
   * @param writeQueues finds a table's queue, if it has an index
   * @param beforeWrites is given the ids of the tables that are about to be written, and may block
   *     briefly
   */
  public static JournalWriter start(
      Function<TableId, Optional<WriteQueue>> writeQueues,
      Consumer<Collection<UUID>> beforeWrites,
      Clock clock) {
    JournalWriter writer = new JournalWriter(writeQueues, beforeWrites, clock);
    writer.thread.start();
    return writer;
  }

  @Override
  public CompletableFuture<PendingWrite> beginWrite(
      List<DirtyMark> marks, ConsistencyLevel consistency, int requestBytes) {
    boolean mayBeOnlyHinted = consistency.equals(ConsistencyLevel.ANY);
    JournalledWrite write = new JournalledWrite(marks, mayBeOnlyHinted, requestBytes);
    queue.add(write);
    if (closed) {
      drain();
    } else {
      LockSupport.unpark(thread);
    }
    return write.recorded;
  }

  private void run() {
    while (!closed) {
      drain();
      LockSupport.park(this);
    }
  }

  private synchronized void drain() {
    while (!queue.isEmpty()) {
      List<JournalledWrite> group = new ArrayList<>();
      while (group.size() < MAX_GROUP_WRITES && !queue.isEmpty()) {
        group.add(queue.remove());
      }
      try {
        record(group);
      } catch (RuntimeException | Error e) {
        // A failure of the journal must not fail or hold up the writes.
        LOG.error("Cannot record writes in the journal", e);
        group.forEach(JournalledWrite::requireRescans);
      }
      group.forEach(write -> write.recorded.complete(write));
    }
  }

  private void record(List<JournalledWrite> group) {
    long nowMillis = clock.millis();
    Map<WriteQueue, List<WriteTracker.TrackedWrite>> byTable = new HashMap<>();
    for (JournalledWrite write : group) {
      write
          .marksByTable(nowMillis)
          .forEach(
              (table, marks) ->
                  writeQueues
                      .apply(table)
                      .ifPresent(
                          writeQueue ->
                              byTable
                                  .computeIfAbsent(writeQueue, key -> new ArrayList<>())
                                  .add(write.addPart(writeQueue, marks))));
    }
    beforeWrites.accept(byTable.keySet().stream().map(WriteQueue::tableUuid).toList());
    byTable.forEach(WriteQueue::record);
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    drain();
  }

  /**
   * One write. A CQL batch may cover several tables. Confined to the journal's thread until its
   * future completes, and read-only afterwards.
   */
  private final class JournalledWrite implements PendingWrite {
    private final CompletableFuture<PendingWrite> recorded = new CompletableFuture<>();
    private final List<DirtyMark> marks;
    private final boolean mayBeOnlyHinted;
    private final int requestBytes;
    private final List<TablePart> parts = new ArrayList<>(1);

    private record TablePart(WriteQueue writeQueue, WriteTracker.TrackedWrite write) {}

    JournalledWrite(List<DirtyMark> marks, boolean mayBeOnlyHinted, int requestBytes) {
      this.marks = marks;
      this.mayBeOnlyHinted = mayBeOnlyHinted;
      this.requestBytes = requestBytes;
    }

    Map<TableId, List<Mark>> marksByTable(long nowMillis) {
      Map<TableId, List<Mark>> byTable = new HashMap<>(2);
      for (DirtyMark mark : marks) {
        byTable
            .computeIfAbsent(mark.table(), table -> new ArrayList<>(1))
            .add(
                new Mark(
                    mark.prefix(),
                    mark.range(),
                    requestBytes / marks.size(),
                    nowMillis,
                    mark.ttl(),
                    0));
      }
      return byTable;
    }

    WriteTracker.TrackedWrite addPart(WriteQueue writeQueue, List<Mark> tableMarks) {
      WriteTracker.TrackedWrite write = new WriteTracker.TrackedWrite(tableMarks);
      parts.add(new TablePart(writeQueue, write));
      return write;
    }

    void requireRescans() {
      for (DirtyMark mark : marks) {
        try {
          writeQueues.apply(mark.table()).ifPresent(WriteQueue::requireRescan);
        } catch (RuntimeException e) {
          LOG.error("The search index on {} may miss a write: run cqlgate verify", mark.table(), e);
        }
      }
    }

    @Override
    public void finish(Outcome outcome) {
      Outcome known = outcome == Outcome.APPLIED && mayBeOnlyHinted ? Outcome.UNKNOWN : outcome;
      for (TablePart part : parts) {
        part.write().finish(known, clock.millis());
        part.writeQueue().writeEnded();
      }
    }
  }
}
