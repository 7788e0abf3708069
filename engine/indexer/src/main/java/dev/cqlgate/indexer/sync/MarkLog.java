package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.journal.Checkpoint;
import dev.cqlgate.indexer.journal.RecordLog;
import dev.cqlgate.indexer.journal.TableJournal;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A log of marks that never fails: what it cannot hold, a rescan covers. Thread-safe. */
final class MarkLog {
  private static final Logger LOG = LoggerFactory.getLogger(MarkLog.class);

  private final TableJournal journal;
  private final RecordLog log;

  /** A mark, its place in the log, and the size of its record. */
  record Numbered(long sequence, Mark mark, int bytes) {}

  MarkLog(TableJournal journal, String name) {
    this.journal = journal;
    this.log = journal.open(name);
  }

  /** Gives the sequence number of the first mark; nothing if the disk refused them. */
  OptionalLong append(List<Mark> marks) {
    try {
      long first = log.append(marks.stream().map(Mark::encode).toList());
      log.forceIfBatch();
      return OptionalLong.of(first);
    } catch (IOException e) {
      journal.lose("the journal cannot be written (" + e.getMessage() + ")");
      return OptionalLong.empty();
    }
  }

  @Nullable Numbered next() {
    RecordLog.Numbered record = log.next();
    return record == null
        ? null
        : new Numbered(record.sequence(), Mark.decode(record.bytes()), record.bytes().length);
  }

  long position() {
    return log.position();
  }

  long end() {
    return log.end();
  }

  Checkpoint checkpoint() {
    return log.checkpoint();
  }

  void checkpoint(Checkpoint reached) {
    try {
      log.checkpoint(reached);
    } catch (IOException e) {
      LOG.debug("Cannot write a checkpoint, so a restart will repeat some work", e);
    }
  }

  boolean hasRoom() {
    return journal.hasRoom();
  }
}
