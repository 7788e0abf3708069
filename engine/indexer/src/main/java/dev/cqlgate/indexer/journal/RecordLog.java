package dev.cqlgate.indexer.journal;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A first-in, first-out queue of records in segment files, with one reader. Records have ascending
 * sequence numbers. A log whose records have all been processed has no files.
 */
@ThreadSafe
public final class RecordLog {
  private static final String SUFFIX = ".log";

  private final TableJournal owner;
  private final String name;

  @GuardedBy("this")
  private final NavigableMap<Long, LogSegment> segments = new TreeMap<>();

  @GuardedBy("this")
  private LogCheckpoint checkpoint = new LogCheckpoint(0, 0);

  /**
   * The segment being appended to. It is never one of an earlier run or of a failed append, since
   * that may end in a partial record.
   */
  @GuardedBy("this")
  private @Nullable LogSegment writing;

  @GuardedBy("this")
  private @Nullable LogSegmentReader reader;

  @GuardedBy("this")
  private long readerSequence;

  @GuardedBy("this")
  private long position;

  private volatile long end;

  @GuardedBy("this")
  private long endAtLastCheckpoint;

  @GuardedBy("this")
  private boolean closed;

  /** A record and its sequence number. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record SequencedRecord(long sequence, byte[] bytes) {}

  RecordLog(TableJournal owner, String name) throws IOException {
    this.owner = owner;
    this.name = name;
    if (Files.isDirectory(owner.folder())) {
      openSegments();
    }
    if (!segments.isEmpty()) {
      recover();
    }
  }

  /** Appends the records with one write, and returns the sequence number of the first. */
  public synchronized long append(List<byte[]> records) throws IOException {
    if (closed) {
      throw new IOException("The journal is closed");
    }
    LogSegment segment =
        writing != null && writing.bytes() < owner.segmentBytes() ? writing : startSegment();
    long bytesBefore = segment.bytes();
    writing = null;
    segment.append(records);
    writing = segment;
    owner.addBytes(segment.bytes() - bytesBefore);
    end = end + records.size();
    return end - records.size();
  }

  /** Returns the next unread record. Unreadable records are skipped, and cause a rescan. */
  public synchronized @Nullable SequencedRecord next() {
    while (position < end && !closed) {
      LogSegment segment = Objects.requireNonNull(segments.floorEntry(position)).getValue();
      if (reader == null || reader.segment() != segment) {
        reader = new LogSegmentReader(segment);
        readerSequence = segment.first();
      }
      try {
        byte[] record = reader.next();
        if (record == null) {
          throw new IOException("a record is damaged");
        }
        if (readerSequence++ == position) {
          return new SequencedRecord(position++, record);
        }
      } catch (IOException e) {
        owner.requireRescan(segment + " cannot be read: " + e.getMessage());
        position = endOf(segment);
        writing = segment == writing ? null : writing;
      }
    }
    return null;
  }

  /** The sequence number that {@link #next} reads next. */
  public synchronized long position() {
    return position;
  }

  /** The sequence number that the next record will get. Takes no lock. */
  public long end() {
    return end;
  }

  /** Returns the last checkpoint; at first, that of the previous run. */
  public synchronized LogCheckpoint checkpoint() {
    return checkpoint;
  }

  /** Stores the consumer's progress, and deletes the segments that are fully processed. */
  public synchronized void checkpoint(LogCheckpoint reached) throws IOException {
    // The current segment is kept while records arrive, or each might need a new file.
    boolean idle = end == endAtLastCheckpoint;
    endAtLastCheckpoint = end;
    while (!closed && !segments.isEmpty()) {
      LogSegment oldest = segments.firstEntry().getValue();
      if (endOf(oldest) > reached.done() || (oldest == writing && !idle)) {
        if (!reached.equals(checkpoint)) {
          oldest.writeCheckpoint(reached);
        }
        break;
      }
      remove(oldest);
    }
    checkpoint = reached;
  }

  /** Waits until the records are on the disk, if the journal's policy asks for that. */
  public void forceIfBatch() throws IOException {
    if (owner.syncsEachBatch()) {
      force();
    }
  }

  /** Forces the segments to the disk, without blocking appends meanwhile. */
  void force() throws IOException {
    List<LogSegment> open;
    synchronized (this) {
      open = List.copyOf(segments.values());
    }
    for (LogSegment segment : open) {
      segment.force();
    }
  }

  synchronized void close() throws IOException {
    closed = true;
    for (LogSegment segment : segments.values()) {
      segment.close();
    }
  }

  private synchronized void openSegments() throws IOException {
    String pattern = name + "-" + "[0-9a-f]".repeat(16) + SUFFIX;
    try (DirectoryStream<Path> files = Files.newDirectoryStream(owner.folder(), pattern)) {
      for (Path file : files) {
        int start = name.length() + 1;
        long first =
            HexFormat.fromHexDigitsToLong(file.getFileName().toString(), start, start + 16);
        LogSegment segment = new LogSegment(file, first);
        segments.put(first, segment);
        owner.addBytes(segment.bytes());
      }
    }
  }

  private synchronized void recover() throws IOException {
    long first = segments.firstKey();
    long done = first;
    long settled = first;
    for (LogSegment segment : segments.values()) {
      LogCheckpoint found = segment.readCheckpoint();
      if (found != null) {
        done = Math.max(done, found.done());
        settled = Math.max(settled, found.settled());
      }
    }
    LogSegment last = segments.lastEntry().getValue();
    LogSegmentReader counter = new LogSegmentReader(last);
    long counted = last.first();
    while (counter.next() != null) {
      counted++;
    }
    end = counted;
    // A partial record is probably that of a write that was never sent, but that is not certain.
    if (!counter.isAtEnd() || end < Math.max(done, settled)) {
      owner.requireRescan(last + " is damaged or cut short");
    }
    position = Math.min(done, end);
    checkpoint = new LogCheckpoint(position, Math.min(settled, end));
  }

  @GuardedBy("this")
  private LogSegment startSegment() throws IOException {
    LogSegment empty = segments.get(end);
    if (empty != null) {
      remove(empty);
    }
    owner.createFolder();
    Path path = owner.folder().resolve(name + "-" + HexFormat.of().toHexDigits(end) + SUFFIX);
    LogSegment segment = new LogSegment(path, end);
    segments.put(end, segment);
    segment.writeCheckpoint(checkpoint);
    owner.addBytes(segment.bytes());
    owner.fileAdded();
    return segment;
  }

  @GuardedBy("this")
  private void remove(LogSegment segment) throws IOException {
    segments.remove(segment.first());
    writing = segment == writing ? null : writing;
    reader = reader != null && reader.segment() == segment ? null : reader;
    owner.addBytes(-segment.bytes());
    segment.delete();
  }

  @GuardedBy("this")
  private long endOf(LogSegment segment) {
    Map.Entry<Long, LogSegment> next = segments.higherEntry(segment.first());
    return next == null ? end : next.getKey();
  }
}
