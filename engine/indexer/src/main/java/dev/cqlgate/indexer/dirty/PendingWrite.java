package dev.cqlgate.indexer.dirty;

/** A write whose marks are in the journal, and whose reply has not arrived yet. */
public interface PendingWrite {

  /** Reports how the write ended. Call it once, whatever happens. Never blocks. */
  void finish(Outcome outcome);

  /** What Cassandra's reply says about a write. */
  enum Outcome {
    /** Any result, also that of a conditional write whose condition did not hold. */
    APPLIED,
    /** Certainly not applied: never sent, or a syntax, permission or "unprepared" error. */
    REFUSED,
    /** It may take effect, now or later: a timeout, a failure, or a lost connection. */
    UNKNOWN
  }
}
