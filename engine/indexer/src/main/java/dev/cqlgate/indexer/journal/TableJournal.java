package dev.cqlgate.indexer.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The logs of one table, and whether they lack anything. Each table has its own, so that one
 * index's backlog neither delays another's nor pins its files. Thread-safe.
 */
public final class TableJournal {
  private static final Logger LOG = LoggerFactory.getLogger(TableJournal.class);
  private static final String INCOMPLETE = "incomplete";
  private static final long LARGEST_SEGMENT_BYTES = 8L << 20;

  private final Path folder;
  private final String table;
  private final Runnable onLoss;
  private final JournalOptions options;
  private final AtomicLong journalBytes;
  private final AtomicLong bytes = new AtomicLong();
  private final List<RecordLog> logs = new CopyOnWriteArrayList<>();
  private final NavigableSet<Long> calledOff = new TreeSet<>();
  private volatile long losses;
  private volatile long lossesRepaired;

  TableJournal(
      Path folder, String table, Runnable onLoss, JournalOptions options, AtomicLong journalBytes) {
    this.folder = folder;
    this.table = table;
    this.onLoss = onLoss;
    this.options = options;
    this.journalBytes = journalBytes;
    this.losses = Files.exists(folder.resolve(INCOMPLETE)) ? 1 : 0;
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

  /** As {@link #markIncomplete}, for a cause that the operator should know of. */
  public long lose(String reason) {
    if (!isIncomplete()) {
      LOG.warn("The search index on {} is stale and will be repaired: {}.", table, reason);
    }
    return markIncomplete();
  }

  /**
   * Notes, on the disk if possible, that the index may lack writes that no log holds.
   *
   * @return the number of this loss
   */
  public long markIncomplete() {
    long number;
    synchronized (this) {
      if (!isIncomplete()) {
        writeNote();
      }
      number = losses + 1;
      losses = number;
    }
    onLoss.run();
    return number;
  }

  private void writeNote() {
    try {
      createFolder();
      Files.write(folder.resolve(INCOMPLETE), new byte[0]);
      forceFolders();
    } catch (IOException e) {
      LOG.debug("Cannot note the loss in {}; Cassandra will hold the note", folder, e);
    }
  }

  public boolean isIncomplete() {
    return losses != lossesRepaired;
  }

  /** Rises with each loss. Read it before a repair, and pass it to {@link #repaired}. */
  public long losses() {
    return losses;
  }

  /** The number of {@link #losses} that have been made good. */
  public long lossesRepaired() {
    return lossesRepaired;
  }

  /** Notes that one loss has turned out to be none. */
  public synchronized void callOff(long number) {
    calledOff.add(number);
    repaired(lossesRepaired);
  }

  public synchronized void repaired(long lossesBeforeRepair) {
    long reached = Math.max(lossesRepaired, lossesBeforeRepair);
    while (calledOff.contains(reached + 1)) {
      reached++;
    }
    calledOff.headSet(reached, true).clear();
    lossesRepaired = reached;
    if (!isIncomplete()) {
      try {
        Files.deleteIfExists(folder.resolve(INCOMPLETE));
      } catch (IOException e) {
        LOG.debug("Cannot clear the note in {}, so a restart will repair again", folder, e);
      }
    }
  }

  Path folder() {
    return folder;
  }

  long segmentBytes() {
    return Math.min(LARGEST_SEGMENT_BYTES, options.limitBytes() / 16);
  }

  boolean syncsEachBatch() {
    return options.sync() == JournalOptions.Sync.BATCH;
  }

  void grew(long difference) {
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
      lose("fsync failed in " + folder + ": " + e.getMessage());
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
    grew(-bytes.get());
  }
}
