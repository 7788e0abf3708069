package dev.cqlgate.indexer.journal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The locked folder that holds this gateway's id and a journal for each table. Thread-safe. */
public final class Journal implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
  private static final Path BOOT_ID = Path.of("/proc/sys/kernel/random/boot_id");
  private static final Pattern TABLE_FOLDER = Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4,12}){4}");

  private final JournalOptions options;
  private final FileChannel lock;
  private final String bootId;
  private final Identity found;
  private final AtomicLong bytes = new AtomicLong();
  private final Map<UUID, TableJournal> tables = new ConcurrentHashMap<>();
  private boolean begun;

  Journal(JournalOptions options, String bootId) {
    this.options = options;
    this.bootId = bootId;
    try {
      Files.createDirectories(options.folder());
      lock = lock(options.folder());
      try {
        found = Identity.read(options.folder());
        found.write(options.folder());
      } catch (IOException | JournalException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  /**
   * Locks the folder, and makes it if need be.
   *
   * @throws JournalException if it is in use, cannot be written, or comes from a newer release
   */
  public static Journal open(JournalOptions options) {
    return new Journal(options, readBootId());
  }

  public UUID hostId() {
    return found.hostId();
  }

  /** Whether the last run ended without closing the journal. */
  public boolean crashed() {
    return found.running();
  }

  /** Whether the system stopped while records of the last run may not have reached the disk. */
  public boolean mayHaveLostRecords() {
    return !found.unforcedSinceBoot().isEmpty() && !found.unforcedSinceBoot().equals(bootId);
  }

  /**
   * Starts a run. Call it once any loss of the last run has been noted, since this forgets it.
   *
   * @param indexed the journals of all other tables are deleted
   */
  public synchronized void begin(Set<UUID> indexed) {
    try {
      for (Path folder : Folders.list(options.folder())) {
        String name = String.valueOf(folder.getFileName());
        if (TABLE_FOLDER.matcher(name).matches() && !indexed.contains(UUID.fromString(name))) {
          Folders.delete(folder);
        }
      }
      writeRunning(Set.of());
      begun = true;
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  /** The collections for which a last run that crashed had marked every write. */
  public Set<String> watchedInLastRun() {
    return found.watched();
  }

  /** Keeps that for the next run. Without the note, it rescans their tables. */
  public synchronized void noteWatched(Set<String> collections) {
    try {
      if (lock.isOpen()) {
        writeRunning(collections);
      }
    } catch (IOException e) {
      LOG.debug("Cannot note the watched collections in {}", options.folder(), e);
    }
  }

  private void writeRunning(Set<String> watched) throws IOException {
    boolean periodic = options.sync() == JournalOptions.Sync.PERIODIC;
    new Identity(hostId(), true, periodic ? bootId : "", watched).write(options.folder());
  }

  /**
   * Opens the journal of the table that has this id in Cassandra.
   *
   * @param name for the log
   * @param onLoss is told whenever the journal is marked incomplete, and must not block
   */
  public TableJournal table(UUID table, String name, Runnable onLoss) {
    Path folder = options.folder().resolve(table.toString());
    return tables.computeIfAbsent(
        table, id -> new TableJournal(folder, name, onLoss, options, bytes));
  }

  /** Deletes the journal of a table that has lost its index. */
  public void drop(UUID table) {
    TableJournal journal = tables.remove(table);
    if (journal != null) {
      try {
        journal.close();
        Folders.delete(journal.folder());
      } catch (IOException e) {
        LOG.warn("Cannot delete {}: {}", journal.folder(), e.toString());
      }
    }
  }

  /** The size of all logs. */
  public long bytes() {
    return bytes.get();
  }

  /** Waits until every record is on the disk. */
  public void force() {
    tables.values().forEach(TableJournal::force);
  }

  @Override
  public synchronized void close() {
    try (lock) {
      for (TableJournal table : tables.values()) {
        table.force();
        table.forceFolders();
        table.close();
      }
      if (begun) {
        new Identity(hostId(), false, "", Set.of()).write(options.folder());
      }
    } catch (IOException e) {
      LOG.warn("Cannot close the journal in {}: {}", options.folder(), e.toString());
    }
  }

  private JournalException unusable(IOException cause) {
    return new JournalException(
        "Cannot use %s for the journal (%s). Make it writable, or choose another --data-dir."
            .formatted(options.folder(), cause),
        cause);
  }

  private static FileChannel lock(Path folder) throws IOException {
    FileChannel channel =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    boolean locked;
    try {
      locked = channel.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      locked = false;
    }
    if (!locked) {
      channel.close();
      throw new JournalException(
          "Another gateway is using " + folder + ". Stop it, or give each its own --data-dir.");
    }
    return channel;
  }

  /** Where the system has no boot id, every crash must be taken for a power loss. */
  private static String readBootId() {
    try {
      return Files.readString(BOOT_ID).strip();
    } catch (IOException notLinux) {
      return UUID.randomUUID().toString();
    }
  }
}
