package dev.cqlgate.indexer.sync;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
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
 * Takes marks off the event loops. One thread writes all that have gathered with one call for each
 * table, and then lets their writes go on, in the order in which they came.
 */
public final class JournalWriter implements DirtyRows, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JournalWriter.class);
  private static final int LARGEST_GROUP = 2048;

  private final Function<TableId, Optional<TableSync>> tables;
  private final Consumer<Collection<UUID>> beforeWrites;
  private final Queue<Announcement> queue = new ConcurrentLinkedQueue<>();
  private final Thread thread = new DaemonThreads("journal").newThread(this::run);
  private volatile boolean closed;

  private JournalWriter(
      Function<TableId, Optional<TableSync>> tables, Consumer<Collection<UUID>> beforeWrites) {
    this.beforeWrites = beforeWrites;
    this.tables = tables;
  }

  /**
   * The consumer gets the ids of the tables whose writes are about to go on, and may block briefly.
   */
  public static JournalWriter start(
      Function<TableId, Optional<TableSync>> tables, Consumer<Collection<UUID>> beforeWrites) {
    JournalWriter writer = new JournalWriter(tables, beforeWrites);
    writer.thread.start();
    return writer;
  }

  @Override
  public CompletableFuture<PendingWrite> beginWrite(
      List<DirtyMark> marks, ConsistencyLevel consistency, int requestBytes) {
    boolean mayBeOnlyHinted = consistency.equals(ConsistencyLevel.ANY);
    Announcement announcement = new Announcement(marks, mayBeOnlyHinted, requestBytes);
    queue.add(announcement);
    if (closed) {
      drain();
    } else {
      LockSupport.unpark(thread);
    }
    return announcement.recorded;
  }

  private void run() {
    while (!closed) {
      drain();
      LockSupport.park(this);
    }
  }

  private synchronized void drain() {
    while (!queue.isEmpty()) {
      List<Announcement> group = new ArrayList<>();
      while (group.size() < LARGEST_GROUP && !queue.isEmpty()) {
        group.add(queue.remove());
      }
      try {
        record(group);
      } catch (RuntimeException | Error e) {
        // Writes must go on, whatever has happened here.
        LOG.error("Cannot record writes in the journal", e);
        group.forEach(announcement -> announcement.loseMarks(tables));
      }
      group.forEach(announcement -> announcement.recorded.complete(announcement));
    }
  }

  private void record(List<Announcement> group) {
    long now = System.currentTimeMillis();
    Map<TableSync, List<WriteTracker.Write>> byTable = new HashMap<>();
    for (Announcement announcement : group) {
      announcement
          .marksByTable(now)
          .forEach(
              (table, marks) ->
                  tables
                      .apply(table)
                      .ifPresent(
                          sync ->
                              byTable
                                  .computeIfAbsent(sync, key -> new ArrayList<>())
                                  .add(announcement.addPart(sync, marks))));
    }
    beforeWrites.accept(byTable.keySet().stream().map(TableSync::uuid).toList());
    byTable.forEach(TableSync::record);
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    drain();
  }

  /** One write, which a batch may spread over several tables. */
  private static final class Announcement implements PendingWrite {
    private final CompletableFuture<PendingWrite> recorded = new CompletableFuture<>();
    private final List<DirtyMark> marks;
    private final boolean mayBeOnlyHinted;
    private final int bytes;
    private final List<Part> parts = new ArrayList<>(1);

    private record Part(TableSync sync, WriteTracker.Write write) {}

    Announcement(List<DirtyMark> marks, boolean mayBeOnlyHinted, int bytes) {
      this.marks = marks;
      this.mayBeOnlyHinted = mayBeOnlyHinted;
      this.bytes = bytes;
    }

    Map<TableId, List<Mark>> marksByTable(long now) {
      Map<TableId, List<Mark>> byTable = new HashMap<>(2);
      for (DirtyMark mark : marks) {
        byTable
            .computeIfAbsent(mark.table(), table -> new ArrayList<>(1))
            .add(new Mark(mark.prefix(), mark.range(), bytes / marks.size(), now, mark.ttl(), 0));
      }
      return byTable;
    }

    WriteTracker.Write addPart(TableSync sync, List<Mark> tableMarks) {
      WriteTracker.Write write = new WriteTracker.Write(tableMarks);
      parts.add(new Part(sync, write));
      return write;
    }

    void loseMarks(Function<TableId, Optional<TableSync>> tables) {
      for (DirtyMark mark : marks) {
        try {
          tables.apply(mark.table()).ifPresent(sync -> sync.journal().markIncomplete());
        } catch (RuntimeException e) {
          LOG.error("The search index on {} may miss a write: run cqlgate verify", mark.table(), e);
        }
      }
    }

    @Override
    public void finish(Outcome outcome) {
      Outcome known = outcome == Outcome.APPLIED && mayBeOnlyHinted ? Outcome.UNKNOWN : outcome;
      for (Part part : parts) {
        part.write().finish(known, System.currentTimeMillis());
        part.sync().writeEnded();
      }
    }
  }
}
