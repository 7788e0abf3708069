package dev.cqlgate.indexer.journal;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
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

/** The locked folder that holds this gateway's id and a journal for each table. */
@ThreadSafe
public final class Journal implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
  private static final Path BOOT_ID = Path.of("/proc/sys/kernel/random/boot_id");
  private static final Pattern TABLE_FOLDER = Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4,12}){4}");

  private final JournalOptions options;
  private final FileChannel lock;
  private final String bootId;
  private final JournalIdentity lastRun;
  private final AtomicLong bytes = new AtomicLong();
  private final Map<UUID, TableJournal> tables = new ConcurrentHashMap<>();

  @GuardedBy("this")
  private boolean begun;

  Journal(JournalOptions options, String bootId) {
    this.options = options;
    this.bootId = bootId;
    try {
      Files.createDirectories(options.folder());
      lock = lock(options.folder());
      try {
        lastRun = JournalIdentity.read(options.folder());
        lastRun.write(options.folder());
      } catch (IOException | JournalException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  /**
   * Locks the folder, and creates it if it is missing.
   *
   * @throws JournalException if it is in use, cannot be written, or comes from a newer release
   */
  public static Journal open(JournalOptions options) {
    return new Journal(options, readBootId());
  }

  public UUID hostId() {
    return lastRun.hostId();
  }

  /** Whether the last run ended without closing the journal. */
  public boolean crashed() {
    return lastRun.running();
  }

  /** Whether the system stopped while records of the last run may not have reached the disk. */
  public boolean mayHaveLostRecords() {
    return !lastRun.unforcedSinceBoot().isEmpty() && !lastRun.unforcedSinceBoot().equals(bootId);
  }

  /**
   * Starts a run. This overwrites how the last run ended, so first require any rescans that follow
   * from it.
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

  /** Returns the collections for which the last run, if it crashed, had journalled every write. */
  public Set<String> collectionsJournalledInLastRun() {
    return lastRun.journalledCollections();
  }

  /**
   * Stores the collections whose writes are all journalled. After a crash, the tables of other
   * collections may need a rescan.
   */
  public synchronized void recordJournalledCollections(Set<String> collections) {
    try {
      if (lock.isOpen()) {
        writeRunning(collections);
      }
    } catch (IOException e) {
      LOG.debug("Cannot record the journalled collections in {}", options.folder(), e);
    }
  }

  private void writeRunning(Set<String> journalledCollections) throws IOException {
    boolean periodic = options.sync() == JournalOptions.Sync.PERIODIC;
    new JournalIdentity(hostId(), true, periodic ? bootId : "", journalledCollections)
        .write(options.folder());
  }

  /**
   * Opens the journal of the table that has this id in Cassandra.
   *
   * @param name the table's name, for log messages
   * @param onRescanChange runs whenever a rescan is required, completed or cancelled, and must not
   *     block
   */
  public TableJournal table(UUID table, String name, Runnable onRescanChange) {
    Path folder = options.folder().resolve(table.toString());
    return tables.computeIfAbsent(
        table, id -> new TableJournal(folder, name, onRescanChange, options, bytes));
  }

  /** Deletes the journal of a table that no longer has an index. */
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

  /** Returns the size of all logs. */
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
        new JournalIdentity(hostId(), false, "", Set.of()).write(options.folder());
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

  /** Without a boot id, returns a random one, so that every crash is treated as a power loss. */
  private static String readBootId() {
    try {
      return Files.readString(BOOT_ID).strip();
    } catch (IOException notLinux) {
      return UUID.randomUUID().toString();
    }
  }
}
