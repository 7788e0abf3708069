package dev.cqlgate.indexer.journal;

import com.google.errorprone.annotations.ThreadSafe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The logs of one table. Each table has its own, so that one index's backlog neither delays another
 * nor keeps its files from being deleted.
 */
@ThreadSafe
public final class TableJournal {
  private static final long MAX_SEGMENT_BYTES = 8L << 20;

  private final Path folder;

  private final JournalOptions options;
  private final AtomicLong journalBytes;
  private final AtomicLong bytes = new AtomicLong();
  private final List<RecordLog> logs = new CopyOnWriteArrayList<>();
  private final RescanTracker rescanTracker;

  TableJournal(
      Path folder,
      String table,
      Runnable onRescanChange,
      JournalOptions options,
      AtomicLong journalBytes) {
    this.folder = folder;

    this.options = options;
    this.journalBytes = journalBytes;
    this.rescanTracker = new RescanTracker(folder, options.folder(), table, onRescanChange);
  }

  /** Opens the log of this name. Call it once for each. */
  public RecordLog open(String name) {
    try {
      RecordLog log = new RecordLog(this, name);
      logs.add(log);
      return log;
    } catch (IOException e) {
      throw new JournalException(
          "Cannot read the journal in "
              + folder
              + " ("
              + e
              + "). Check the disk, and the folder's permissions.",
          e);
    }
  }

  /** Whether new writes may be recorded. The last tenth is kept for tables with small backlogs. */
  public boolean hasRoom() {
    long reserve = options.limitBytes() / 10;
    return journalBytes.get() + (bytes.get() > reserve ? reserve : 0) < options.limitBytes();
  }

  public RescanTracker rescanTracker() {
    return rescanTracker;
  }

  /** Requires a rescan, for records that were lost or could not be written. */
  public void requireRescan(String reason) {
    rescanTracker.requireRescan(reason);
  }

  Path folder() {
    return folder;
  }

  long segmentBytes() {
    return Math.min(MAX_SEGMENT_BYTES, options.limitBytes() / 16);
  }

  boolean syncsEachBatch() {
    return options.sync() == JournalOptions.Sync.BATCH;
  }

  void addBytes(long difference) {
    bytes.addAndGet(difference);
    journalBytes.addAndGet(difference);
  }

  void createFolder() throws IOException {
    Files.createDirectories(folder);
  }

  void fileAdded() {
    if (syncsEachBatch()) {
      forceFolders();
    }
  }

  void force() {
    try {
      for (RecordLog log : logs) {
        log.force();
      }
    } catch (IOException e) {
      requireRescan("fsync failed in " + folder + ": " + e.getMessage());
    }
  }

  void forceFolders() {
    Folders.force(folder);
    Folders.force(options.folder());
  }

  void close() throws IOException {
    for (RecordLog log : logs) {
      log.close();
    }
    addBytes(-bytes.get());
  }
}
