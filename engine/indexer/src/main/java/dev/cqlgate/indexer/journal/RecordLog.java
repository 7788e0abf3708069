package dev.cqlgate.indexer.journal;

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
 * A first-in, first-out queue of records in segment files, with one reader. Records have rising
 * sequence numbers. A log that is finished with has no files. Thread-safe.
 */
public final class RecordLog {
  private static final String SUFFIX = ".log";

  private final TableJournal owner;
  private final String name;
  private final NavigableMap<Long, Segment> segments = new TreeMap<>();
  private Checkpoint checkpoint = new Checkpoint(0, 0);

  /** Never a file of an earlier run or of a failed append, since that may end in half a record. */
  private @Nullable Segment writing;

  private @Nullable SegmentReader reader;
  private long readerSequence;
  private long position;
  private volatile long end;
  private long endAtLastCheckpoint;
  private boolean closed;

  /** A record and its sequence number. */
  @SuppressWarnings("ArrayRecordComponent") // Handed over once, and never compared.
  public record Numbered(long sequence, byte[] bytes) {}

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

  /** Adds the records with one write, and gives the sequence number of the first. */
  public synchronized long append(List<byte[]> records) throws IOException {
    if (closed) {
      throw new IOException("The journal is closed");
    }
    Segment segment =
        writing != null && writing.bytes() < owner.segmentBytes() ? writing : startSegment();
    long bytesBefore = segment.bytes();
    writing = null;
    segment.append(records);
    writing = segment;
    owner.grew(segment.bytes() - bytesBefore);
    end = end + records.size();
    return end - records.size();
  }

  /** The next unread record. Records that cannot be read are reported to the owner and skipped. */
  public synchronized @Nullable Numbered next() {
    while (position < end && !closed) {
      Segment segment = Objects.requireNonNull(segments.floorEntry(position)).getValue();
      if (reader == null || reader.segment() != segment) {
        reader = new SegmentReader(segment);
        readerSequence = segment.first();
      }
      try {
        byte[] record = reader.next();
        if (record == null) {
          throw new IOException("a record is damaged");
        }
        if (readerSequence++ == position) {
          return new Numbered(position++, record);
        }
      } catch (IOException e) {
        owner.lose(segment + " cannot be read: " + e.getMessage());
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

  /** The last checkpoint; at first, that of the earlier run. */
  public synchronized Checkpoint checkpoint() {
    return checkpoint;
  }

  /** Notes how far the work has come, and deletes the files that are finished with. */
  public synchronized void checkpoint(Checkpoint reached) throws IOException {
    // The file in use is kept while records keep coming, or each of them might make a new one.
    boolean idle = end == endAtLastCheckpoint;
    endAtLastCheckpoint = end;
    while (!closed && !segments.isEmpty()) {
      Segment oldest = segments.firstEntry().getValue();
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

  /** Does not hold up appends while it waits for the disk. */
  void force() throws IOException {
    List<Segment> open;
    synchronized (this) {
      open = List.copyOf(segments.values());
    }
    for (Segment segment : open) {
      segment.force();
    }
  }

  synchronized void close() throws IOException {
    closed = true;
    for (Segment segment : segments.values()) {
      segment.close();
    }
  }

  private void openSegments() throws IOException {
    String pattern = name + "-" + "[0-9a-f]".repeat(16) + SUFFIX;
    try (DirectoryStream<Path> files = Files.newDirectoryStream(owner.folder(), pattern)) {
      for (Path file : files) {
        int start = name.length() + 1;
        long first =
            HexFormat.fromHexDigitsToLong(file.getFileName().toString(), start, start + 16);
        Segment segment = new Segment(file, first);
        segments.put(first, segment);
        owner.grew(segment.bytes());
      }
    }
  }

  private void recover() throws IOException {
    long first = segments.firstKey();
    long done = first;
    long settled = first;
    for (Segment segment : segments.values()) {
      Checkpoint found = segment.readCheckpoint();
      if (found != null) {
        done = Math.max(done, found.done());
        settled = Math.max(settled, found.settled());
      }
    }
    Segment last = segments.lastEntry().getValue();
    SegmentReader counter = new SegmentReader(last);
    long counted = last.first();
    while (counter.next() != null) {
      counted++;
    }
    end = counted;
    // Half a record is most likely that of a write which was never sent, but nothing proves it.
    if (!counter.isAtEnd() || end < Math.max(done, settled)) {
      owner.lose(last + " is damaged or cut short");
    }
    position = Math.min(done, end);
    checkpoint = new Checkpoint(position, Math.min(settled, end));
  }

  private Segment startSegment() throws IOException {
    Segment empty = segments.get(end);
    if (empty != null) {
      remove(empty);
    }
    owner.createFolder();
    Path path = owner.folder().resolve(name + "-" + HexFormat.of().toHexDigits(end) + SUFFIX);
    Segment segment = new Segment(path, end);
    segments.put(end, segment);
    segment.writeCheckpoint(checkpoint);
    owner.grew(segment.bytes());
    owner.fileAdded();
    return segment;
  }

  private void remove(Segment segment) throws IOException {
    segments.remove(segment.first());
    writing = segment == writing ? null : writing;
    reader = reader != null && reader.segment() == segment ? null : reader;
    owner.grew(-segment.bytes());
    segment.delete();
  }

  private long endOf(Segment segment) {
    Map.Entry<Long, Segment> next = segments.higherEntry(segment.first());
    return next == null ? end : next.getKey();
  }
}
