package dev.cqlgate.indexer.queue;

import dev.cqlgate.indexer.journal.LogCheckpoint;
import java.time.Duration;
import java.util.List;

/**
 * Tells a {@link JournalConsumer} how far it may read its log, and what the log must keep. Only the
 * consumer's task calls it. The defaults hold nothing back.
 */
public interface Watermarks {
  Watermarks NONE = new Watermarks() {};

  Duration DEFAULT_RECHECK_DELAY = Duration.ofMillis(500);

  /** Marks from this sequence number on must wait. */
  default long readableEnd() {
    return Long.MAX_VALUE;
  }

  /** The log must keep the marks from this sequence number on, even those already read. */
  default long firstRetained() {
    return Long.MAX_VALUE;
  }

  /** See {@link LogCheckpoint#settled}. */
  default long settledEnd() {
    return firstRetained();
  }

  /** How soon to ask again while marks wait, since the watermarks can move without a wake-up. */
  default Duration recheckDelay() {
    return DEFAULT_RECHECK_DELAY;
  }

  /** Is given each readable mark once, and returns those that must be processed. */
  default List<Mark> admit(List<SequencedMark> marks) {
    return marks.stream().map(SequencedMark::mark).toList();
  }
}
