package dev.cqlgate.indexer.queue;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.rows.FetchSize;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Cuts a log into batches of the marks that are due. Confined to the task of its consumer. */
final class BatchReader {
  static final int MAX_BATCH_MARKS = 4000;
  private static final int MAX_BATCH_KEY_BYTES = 1 << 20;
  private static final long MAX_BATCH_ROW_BYTES = 2L * FetchSize.BYTES;

  private final MarkLog log;
  private final Duration delay;
  private final Clock clock;

  private boolean full;

  /** A mark that was read from the log, but may not be handed out yet. */
  private @Nullable SequencedMark heldBack;

  BatchReader(MarkLog log, Duration delay, Clock clock) {
    this.log = log;
    this.delay = delay;
    this.clock = clock;
  }

  /** Returns the next marks that are older than the delay, and come before {@code readableEnd}. */
  List<SequencedMark> next(long readableEnd) {
    List<SequencedMark> marks = new ArrayList<>();
    long rowBytes = 0;
    long keyBytes = 0;
    full = false;
    while (!full) {
      SequencedMark next = heldBack;
      heldBack = null;
      if (next == null) {
        next = log.position() < readableEnd ? log.next() : null;
      }
      if (next == null) {
        break;
      }
      if (next.sequence() >= readableEnd || !timeUntilDue(next.mark()).isZero()) {
        heldBack = next;
        break;
      }
      marks.add(next);
      rowBytes += next.mark().sizeHint();
      keyBytes += next.bytes();
      full =
          marks.size() == MAX_BATCH_MARKS
              || rowBytes >= MAX_BATCH_ROW_BYTES
              || keyBytes >= MAX_BATCH_KEY_BYTES;
    }
    return marks;
  }

  /** Whether the last batch ended at a size limit, so that more marks may be ready. */
  boolean wasFull() {
    return full;
  }

  /** Returns the sequence number of the first mark that has not been handed out. */
  long position() {
    return heldBack == null ? log.position() : heldBack.sequence();
  }

  /** Returns the time until the mark that is held back is due, if there is one. */
  Optional<Duration> timeUntilNextIsDue() {
    return Optional.ofNullable(heldBack).map(next -> timeUntilDue(next.mark()));
  }

  /** A mark from the future is due at once, since the clock has been set back. */
  private Duration timeUntilDue(Mark mark) {
    long ageMillis = clock.millis() - mark.millis();
    return Duration.ofMillis(ageMillis < 0 ? 0 : Math.max(0, delay.toMillis() - ageMillis));
  }
}
