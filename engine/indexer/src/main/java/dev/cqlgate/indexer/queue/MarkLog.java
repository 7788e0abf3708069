package dev.cqlgate.indexer.queue;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.journal.LogCheckpoint;
import dev.cqlgate.indexer.journal.RecordLog;
import dev.cqlgate.indexer.journal.TableJournal;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A log of marks. It throws no I/O error: marks that cannot be stored cause a rescan instead. */
@ThreadSafe
public final class MarkLog {
  private static final Logger LOG = LoggerFactory.getLogger(MarkLog.class);

  private final TableJournal journal;
  private final RecordLog log;
  private final Clock clock;

  /** The name starts those of the log's files, so it is a stored format. */
  public MarkLog(TableJournal journal, String name, Clock clock) {
    this.clock = clock;
    this.journal = journal;
    this.log = journal.open(name);
  }

  /** Returns the sequence number of the first mark, or empty if the write failed. */
  public OptionalLong append(List<Mark> marks) {
    try {
      long first = log.append(marks.stream().map(Mark::encode).toList());
      log.forceIfBatch();
      return OptionalLong.of(first);
    } catch (IOException e) {
      journal.requireRescan("the journal cannot be written (" + e.getMessage() + ")");
      return OptionalLong.empty();
    }
  }

  @Nullable SequencedMark next() {
    RecordLog.SequencedRecord record = log.next();
    return record == null
        ? null
        : new SequencedMark(
            record.sequence(), Mark.decode(record.bytes(), clock.millis()), record.bytes().length);
  }

  public long position() {
    return log.position();
  }

  public long end() {
    return log.end();
  }

  LogCheckpoint checkpoint() {
    return log.checkpoint();
  }

  void checkpoint(LogCheckpoint reached) {
    try {
      log.checkpoint(reached);
    } catch (IOException e) {
      LOG.debug("Cannot write a checkpoint, so a restart will repeat some work", e);
    }
  }

  public boolean hasRoom() {
    return journal.hasRoom();
  }
}
