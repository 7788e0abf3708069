package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.dirty.PendingWrite.Outcome;
import dev.cqlgate.indexer.journal.Checkpoint;
import dev.cqlgate.indexer.journal.TableJournal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds back the marks of one table's writes until Cassandra has answered them, since a row that is
 * read too early lacks the write. Thread-safe; its methods may wait for the disk.
 *
 * <p>A slow write is stepped over, so that it delays no other, and marked anew when it ends.
 */
final class WriteTracker implements JournalConsumer.Gate {
  private static final Duration SLOW = Duration.ofSeconds(1);
  private static final long HOPELESS_NANOS = Duration.ofMinutes(2).toNanos();

  /** Skipping only saves work, so there is no need to remember more. */
  private static final int MOST_SKIPS = 10_000;

  private final TableJournal journal;
  private final MarkLog log;
  private final Consumer<List<Mark>> doubts;
  private final LongSupplier unfinished;
  private final LongSupplier nanoClock;
  private final Checkpoint lastRun;
  private final long lastRunEnd;
  private final Deque<Write> inFlight = new ArrayDeque<>();
  private final Deque<Write> slow = new ArrayDeque<>();
  private final NavigableMap<Long, Long> skips = new TreeMap<>();
  private long admitted;
  private volatile int slowCount;

  /** One write's marks for this table. */
  static final class Write {
    private final List<Mark> marks;
    private volatile @Nullable Outcome outcome;
    private long endMillis;
    private long first;
    private long end;
    private long since;

    Write(List<Mark> marks) {
      this.marks = marks;
    }

    /** Never blocks. The time is the wall clock's. */
    void finish(Outcome how, long millis) {
      endMillis = millis;
      outcome = how;
    }

    /** Whether its TTL may run out later than its marks say. Ask only once it has ended. */
    private boolean ranLateWithTtl() {
      return endMillis - marks.get(0).millis() >= SLOW.toMillis()
          && marks.stream().anyMatch(mark -> mark.ttl() != null);
    }

    /** The same write, marked anew at its end. */
    private Write remarked(Outcome how, long millis) {
      Write ended = new Write(marks.stream().map(mark -> mark.extendedTo(millis)).toList());
      ended.finish(how, millis);
      return ended;
    }
  }

  /**
   * Takes over the log as the last run left it.
   *
   * @param doubts takes the marks of writes that may take effect later
   * @param unfinished gives the first mark that was admitted, and is still worked on elsewhere
   */
  WriteTracker(
      TableJournal journal,
      MarkLog log,
      Consumer<List<Mark>> doubts,
      LongSupplier unfinished,
      LongSupplier nanoClock) {
    this.unfinished = unfinished;
    this.journal = journal;
    this.log = log;
    this.doubts = doubts;
    this.nanoClock = nanoClock;
    this.lastRun = log.checkpoint();
    this.lastRunEnd = log.end();
    this.admitted = log.position();
  }

  /** Puts the marks in the journal, or else notes that the index needs a rescan. */
  synchronized void record(List<Write> writes) {
    append(writes);
    advance();
  }

  /** The end of the log, once it holds a readable mark for every write that has been answered. */
  synchronized long marked() {
    advance();
    return log.end();
  }

  /** The slow writes, which have been passed but are not finished with. Takes no lock. */
  long steppedOver() {
    return slowCount;
  }

  @Override
  public synchronized long readable() {
    advance();
    return inFlight.isEmpty() ? log.end() : inFlight.getFirst().first;
  }

  @Override
  public synchronized long unanswered() {
    long readable = readable();
    return Math.min(unfinished.getAsLong(), slow.isEmpty() ? readable : slow.getFirst().first);
  }

  @Override
  public synchronized long settled() {
    return admitted < lastRunEnd ? Math.min(lastRun.settled(), unanswered()) : unanswered();
  }

  @Override
  public synchronized List<Mark> admit(List<MarkLog.Numbered> marks) {
    List<Mark> wanted = new ArrayList<>(marks.size());
    List<Mark> doubtful = new ArrayList<>();
    for (MarkLog.Numbered each : marks) {
      Map.Entry<Long, Long> skip = skips.floorEntry(each.sequence());
      if (skip == null || skip.getValue() <= each.sequence()) {
        wanted.add(each.mark());
      }
      if (wasInFlightAtStop(each)) {
        doubtful.add(each.mark());
      }
      admitted = each.sequence() + 1;
    }
    doubts.accept(doubtful);
    while (!skips.isEmpty() && skips.firstEntry().getValue() <= admitted) {
      skips.pollFirstEntry();
    }
    return wanted;
  }

  /** The last run may have left a write on its way to Cassandra, and a batch on its way to Solr. */
  private boolean wasInFlightAtStop(MarkLog.Numbered each) {
    long sequence = each.sequence();
    boolean inLastBatch =
        sequence < lastRun.done() + JournalConsumer.BATCH_MARKS && each.mark().prefix() != null;
    return sequence < lastRunEnd && (sequence >= lastRun.settled() || inLastBatch);
  }

  private void append(List<Write> writes) {
    OptionalLong first = OptionalLong.empty();
    if (log.hasRoom()) {
      List<Mark> marks = new ArrayList<>();
      writes.forEach(write -> marks.addAll(write.marks));
      first = log.append(marks);
    } else {
      journal.lose("the journal has reached its limit (sync.journal_limit)");
    }
    long next = first.orElseGet(log::end);
    long now = nanoClock.getAsLong();
    for (Write write : writes) {
      write.first = next;
      next += first.isPresent() ? write.marks.size() : 0;
      write.end = next;
      write.since = now;
      inFlight.add(write);
    }
  }

  private void advance() {
    long now = nanoClock.getAsLong();
    markEndedSlowWrites(now);
    List<Mark> doubtful = new ArrayList<>();
    List<Write> late = new ArrayList<>();
    while (!inFlight.isEmpty()) {
      Write write = inFlight.getFirst();
      Outcome outcome = write.outcome;
      if (outcome == null && now - write.since < SLOW.toNanos()) {
        break;
      }
      inFlight.removeFirst();
      if (outcome == null) {
        slow.add(write);
        skip(write);
      } else if (outcome == Outcome.REFUSED) {
        skip(write);
      } else if (write.ranLateWithTtl()) {
        late.add(write.remarked(outcome, write.endMillis));
      } else if (outcome == Outcome.UNKNOWN) {
        doubtful.addAll(write.marks);
      }
    }
    doubts.accept(doubtful);
    if (!late.isEmpty()) {
      append(late);
    }
    slowCount = slow.size();
  }

  private void markEndedSlowWrites(long now) {
    List<Write> again = new ArrayList<>();
    for (Iterator<Write> writes = slow.iterator(); writes.hasNext(); ) {
      Write write = writes.next();
      Outcome outcome = write.outcome;
      if (outcome != null || now - write.since > HOPELESS_NANOS) {
        writes.remove();
        if (outcome == null) {
          again.add(write.remarked(Outcome.UNKNOWN, System.currentTimeMillis()));
        } else if (outcome != Outcome.REFUSED) {
          again.add(write.remarked(outcome, write.endMillis));
        }
      }
    }
    if (!again.isEmpty()) {
      append(again);
    }
  }

  private void skip(Write write) {
    if (write.end > write.first && skips.size() < MOST_SKIPS) {
      skips.put(write.first, write.end);
    }
  }
}
