package dev.cqlgate.indexer.queue;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.dirty.PendingWrite.Outcome;
import dev.cqlgate.indexer.journal.LogCheckpoint;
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
 * Holds back the marks of one table's writes until Cassandra has replied, since a row that is read
 * too early lacks the write. Its methods may wait for the disk.
 *
 * <p>A slow write is skipped, so that it delays no other, and is marked again when it ends.
 */
@ThreadSafe
final class WriteTracker implements Watermarks {
  private static final Duration SLOW_AFTER = Duration.ofSeconds(1);
  private static final long REPLY_TIMEOUT_NANOS = Duration.ofMinutes(2).toNanos();

  /** Skipping a mark only saves work, so the set of skips may be limited. */
  private static final int MAX_SKIPS = 10_000;

  private final TableJournal journal;
  private final MarkLog log;
  private final Consumer<List<Mark>> rereads;
  private final LongSupplier firstUnfinished;
  private final Clock clock;
  private final LogCheckpoint lastRun;
  private final long lastRunEnd;

  @GuardedBy("this")
  private final Deque<TrackedWrite> inFlight = new ArrayDeque<>();

  @GuardedBy("this")
  private final Deque<TrackedWrite> slow = new ArrayDeque<>();

  /** The ranges of marks that need no processing: the first sequence number, and the end. */
  @GuardedBy("this")
  private final NavigableMap<Long, Long> skips = new TreeMap<>();

  @GuardedBy("this")
  private long admittedEnd;

  private volatile int slowCount;

  /**
   * One write's marks for this table. Any thread may call {@link #finish}, which publishes the end
   * time through the volatile outcome. The tracker's lock guards the other fields.
   */
  static final class TrackedWrite {
    private final List<Mark> marks;
    private volatile @Nullable Outcome outcome;
    private long endMillis;
    private long first;
    private long end;
    private long startNanos;

    TrackedWrite(List<Mark> marks) {
      this.marks = marks;
    }

    /** Records the outcome, and the wall-clock time of the reply. Never blocks. */
    void finish(Outcome result, long millis) {
      endMillis = millis;
      outcome = result;
    }

    /**
     * Whether its TTL may run out later than its marks say. Call it only after the write has ended.
     */
    private boolean ranLateWithTtl() {
      return endMillis - marks.get(0).millis() >= SLOW_AFTER.toMillis()
          && marks.stream().anyMatch(mark -> mark.ttl() != null);
    }

    /** Returns the same write, with marks that cover the time until its end. */
    private TrackedWrite markedAgain(Outcome result, long millis) {
      TrackedWrite ended =
          new TrackedWrite(marks.stream().map(mark -> mark.extendedTo(millis)).toList());
      ended.finish(result, millis);
      return ended;
    }
  }

  /**
   * Continues the log as the last run left it.
   *
   * @param rereads takes the marks of writes that may take effect later
   * @param firstUnfinished gives the first admitted mark that another task is still processing
   */
  WriteTracker(
      TableJournal journal,
      MarkLog log,
      Consumer<List<Mark>> rereads,
      LongSupplier firstUnfinished,
      Clock clock) {
    this.firstUnfinished = firstUnfinished;
    this.journal = journal;
    this.log = log;
    this.rereads = rereads;
    this.clock = clock;
    this.lastRun = log.checkpoint();
    this.lastRunEnd = log.end();
    this.admittedEnd = log.position();
  }

  /** Appends the marks to the journal, or requires a rescan if that is impossible. */
  synchronized void record(List<TrackedWrite> writes) {
    append(writes);
    advance();
  }

  /**
   * Returns the end of the log, which by then has a readable mark for every write that has ended.
   */
  synchronized long markedEnd() {
    advance();
    return log.end();
  }

  /**
   * Returns the number of slow writes that were skipped and have not been marked again. Takes no
   * lock.
   */
  long slowWrites() {
    return slowCount;
  }

  @Override
  public synchronized long readableEnd() {
    advance();
    return inFlight.isEmpty() ? log.end() : inFlight.getFirst().first;
  }

  @Override
  public synchronized long firstRetained() {
    long readableEnd = readableEnd();
    return Math.min(
        firstUnfinished.getAsLong(), slow.isEmpty() ? readableEnd : slow.getFirst().first);
  }

  @Override
  public synchronized long settledEnd() {
    return admittedEnd < lastRunEnd
        ? Math.min(lastRun.settled(), firstRetained())
        : firstRetained();
  }

  /** Shortens the delay to the moment at which the oldest write in flight counts as slow. */
  @Override
  public synchronized Duration recheckDelay() {
    if (inFlight.isEmpty()) {
      return DEFAULT_RECHECK_DELAY;
    }
    Duration untilSlow = SLOW_AFTER.minusNanos(clock.nanoTime() - inFlight.getFirst().startNanos);
    return untilSlow.compareTo(DEFAULT_RECHECK_DELAY) < 0 ? untilSlow : DEFAULT_RECHECK_DELAY;
  }

  @Override
  public synchronized List<Mark> admit(List<SequencedMark> marks) {
    List<Mark> toProcess = new ArrayList<>(marks.size());
    List<Mark> toReread = new ArrayList<>();
    for (SequencedMark each : marks) {
      Map.Entry<Long, Long> skip = skips.floorEntry(each.sequence());
      if (skip == null || skip.getValue() <= each.sequence()) {
        toProcess.add(each.mark());
      }
      if (wasInFlightAtStop(each)) {
        toReread.add(each.mark());
      }
      admittedEnd = each.sequence() + 1;
    }
    rereads.accept(toReread);
    while (!skips.isEmpty() && skips.firstEntry().getValue() <= admittedEnd) {
      skips.pollFirstEntry();
    }
    return toProcess;
  }

  /**
   * Whether the last run may have left its write on the way to Cassandra, or its update on the way
   * to Solr.
   */
  private boolean wasInFlightAtStop(SequencedMark each) {
    long sequence = each.sequence();
    boolean inLastBatch =
        sequence < lastRun.done() + BatchReader.MAX_BATCH_MARKS && each.mark().prefix() != null;
    return sequence < lastRunEnd && (sequence >= lastRun.settled() || inLastBatch);
  }

  @GuardedBy("this")
  private void append(List<TrackedWrite> writes) {
    OptionalLong first = OptionalLong.empty();
    if (log.hasRoom()) {
      List<Mark> marks = new ArrayList<>();
      writes.forEach(write -> marks.addAll(write.marks));
      first = log.append(marks);
    } else {
      journal.requireRescan("the journal has reached its limit (sync.journal_limit)");
    }
    long next = first.orElseGet(log::end);
    long nowNanos = clock.nanoTime();
    for (TrackedWrite write : writes) {
      write.first = next;
      next += first.isPresent() ? write.marks.size() : 0;
      write.end = next;
      write.startNanos = nowNanos;
      inFlight.add(write);
    }
  }

  @GuardedBy("this")
  private void advance() {
    long nowNanos = clock.nanoTime();
    markEndedSlowWrites(nowNanos);
    List<Mark> toReread = new ArrayList<>();
    List<TrackedWrite> late = new ArrayList<>();
    while (!inFlight.isEmpty()) {
      TrackedWrite write = inFlight.getFirst();
      Outcome outcome = write.outcome;
      if (outcome == null && nowNanos - write.startNanos < SLOW_AFTER.toNanos()) {
        break;
      }
      inFlight.removeFirst();
      if (outcome == null) {
        slow.add(write);
        skip(write);
      } else if (outcome == Outcome.REFUSED) {
        skip(write);
      } else if (write.ranLateWithTtl()) {
        late.add(write.markedAgain(outcome, write.endMillis));
      } else if (outcome == Outcome.UNKNOWN) {
        toReread.addAll(write.marks);
      }
    }
    rereads.accept(toReread);
    if (!late.isEmpty()) {
      append(late);
    }
    slowCount = slow.size();
  }

  @GuardedBy("this")
  private void markEndedSlowWrites(long nowNanos) {
    List<TrackedWrite> again = new ArrayList<>();
    for (Iterator<TrackedWrite> writes = slow.iterator(); writes.hasNext(); ) {
      TrackedWrite write = writes.next();
      Outcome outcome = write.outcome;
      if (outcome != null || nowNanos - write.startNanos > REPLY_TIMEOUT_NANOS) {
        writes.remove();
        if (outcome == null) {
          again.add(write.markedAgain(Outcome.UNKNOWN, clock.millis()));
        } else if (outcome != Outcome.REFUSED) {
          again.add(write.markedAgain(outcome, write.endMillis));
        }
      }
    }
    if (!again.isEmpty()) {
      append(again);
    }
  }

  @GuardedBy("this")
  private void skip(TrackedWrite write) {
    if (write.end > write.first && skips.size() < MAX_SKIPS) {
      skips.put(write.first, write.end);
    }
  }
}
