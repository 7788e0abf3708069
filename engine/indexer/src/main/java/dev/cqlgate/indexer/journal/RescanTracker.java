package dev.cqlgate.indexer.journal;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tracks whether a table needs a rescan, because its index may lack writes that no mark names.
 *
 * <p>Each requirement raises the <em>rescan epoch</em>. A rescan covers the epoch that it read
 * before it began, so a requirement that arrives during a rescan needs another. A marker file keeps
 * the need across restarts.
 */
@ThreadSafe
public final class RescanTracker {
  private static final Logger LOG = LoggerFactory.getLogger(RescanTracker.class);
  private static final String MARKER_FILE = "incomplete";

  private final Path folder;
  private final Path journalFolder;
  private final String table;
  private final Runnable onChange;

  @GuardedBy("this")
  private final NavigableSet<Long> cancelledEpochs = new TreeSet<>();

  private volatile long rescanEpoch;
  private volatile long completedEpoch;

  RescanTracker(Path folder, Path journalFolder, String table, Runnable onChange) {
    this.folder = folder;
    this.journalFolder = journalFolder;
    this.table = table;
    this.onChange = onChange;
    this.rescanEpoch = Files.exists(folder.resolve(MARKER_FILE)) ? 1 : 0;
  }

  /** As {@link #requireRescan()}, and logs the reason unless a rescan is required already. */
  public long requireRescan(String reason) {
    if (!isRescanRequired()) {
      LOG.warn("The search index on {} is stale and will be repaired: {}.", table, reason);
    }
    return requireRescan();
  }

  /** Records the need for a rescan, on the disk if possible, and returns the new epoch. */
  public long requireRescan() {
    long epoch;
    synchronized (this) {
      if (!isRescanRequired()) {
        writeMarkerFile();
      }
      epoch = rescanEpoch + 1;
      rescanEpoch = epoch;
    }
    onChange.run();
    return epoch;
  }

  public boolean isRescanRequired() {
    return rescanEpoch != completedEpoch;
  }

  /** Returns the latest epoch. Read it before a rescan, and pass it to {@link #complete}. */
  public long rescanEpoch() {
    return rescanEpoch;
  }

  /** Returns the epoch up to which all requirements are completed or cancelled. */
  public long completedEpoch() {
    return completedEpoch;
  }

  /** Records that a rescan has covered this epoch and all earlier ones. */
  public void complete(long epoch) {
    advanceTo(epoch);
    onChange.run();
  }

  /** Withdraws the requirement of this one epoch. */
  public void cancel(long epoch) {
    synchronized (this) {
      cancelledEpochs.add(epoch);
      advanceTo(completedEpoch);
    }
    onChange.run();
  }

  private synchronized void advanceTo(long epoch) {
    long reached = Math.max(completedEpoch, epoch);
    while (cancelledEpochs.contains(reached + 1)) {
      reached++;
    }
    cancelledEpochs.headSet(reached, true).clear();
    completedEpoch = reached;
    if (!isRescanRequired()) {
      try {
        Files.deleteIfExists(folder.resolve(MARKER_FILE));
      } catch (IOException e) {
        LOG.debug("Cannot delete the marker in {}, so a restart will rescan again", folder, e);
      }
    }
  }

  private void writeMarkerFile() {
    try {
      Files.createDirectories(folder);
      Files.write(folder.resolve(MARKER_FILE), new byte[0]);
      Folders.force(folder);
      Folders.force(journalFolder);
    } catch (IOException e) {
      LOG.debug("Cannot write the marker in {}; the heartbeat will record the rescan", folder, e);
    }
  }
}
