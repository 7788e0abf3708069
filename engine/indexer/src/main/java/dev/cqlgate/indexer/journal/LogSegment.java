package dev.cqlgate.indexer.journal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One file of a log: a header that holds the checkpoint, then records. The lock of its {@link
 * RecordLog} guards every method but {@link #force}.
 *
 * <p>It uses a {@link RandomAccessFile} because an interrupt would close a file channel.
 */
final class LogSegment {
  static final int HEADER_BYTES = 28;

  /**
   * The size of a record's header. The length has its own checksum, so that a damaged length is
   * never used to allocate a buffer.
   */
  static final int FRAME_BYTES = 12;

  private static final int MAGIC = 0x4351474a;
  private static final int VERSION = 1;

  private final Path path;
  private final RandomAccessFile file;
  private final long first;
  private final Object forceLock = new Object();
  private long bytes;
  private volatile boolean unforced;
  private volatile boolean closed;

  /** Opens or creates the file, whose first record has the given sequence number. */
  LogSegment(Path path, long first) throws IOException {
    this.path = path;
    this.file = new RandomAccessFile(path.toFile(), "rw");
    this.first = first;
    this.bytes = file.length();
  }

  long first() {
    return first;
  }

  long bytes() {
    return bytes;
  }

  /** Returns null if the header is damaged or incomplete. */
  @Nullable LogCheckpoint readCheckpoint() throws IOException {
    ByteBuffer header = read(0, HEADER_BYTES);
    int checked = HEADER_BYTES - Integer.BYTES;
    if (header.remaining() < HEADER_BYTES || header.getInt() != MAGIC) {
      return null;
    }
    int version = header.getInt();
    if (header.getInt(checked) != checksum(header.slice(0, checked))) {
      return null;
    }
    if (version != VERSION) {
      throw JournalException.newerFormat(path, version, VERSION);
    }
    return new LogCheckpoint(header.getLong(), header.getLong());
  }

  void writeCheckpoint(LogCheckpoint checkpoint) throws IOException {
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).putInt(MAGIC).putInt(VERSION);
    header.putLong(checkpoint.done()).putLong(checkpoint.settled());
    header.putInt(checksum(header.slice(0, header.position())));
    write(0, header.array());
  }

  void append(List<byte[]> records) throws IOException {
    int size = 0;
    for (byte[] record : records) {
      size += FRAME_BYTES + record.length;
    }
    ByteBuffer out = ByteBuffer.allocate(size);
    for (byte[] record : records) {
      out.putInt(record.length);
      out.putInt(checksum(out.slice(out.position() - Integer.BYTES, Integer.BYTES)));
      out.putInt(checksum(ByteBuffer.wrap(record))).put(record);
    }
    write(bytes, out.array());
  }

  /** Reads {@code length} bytes, or fewer at the end of the file. */
  ByteBuffer read(long offset, int length) throws IOException {
    byte[] buffer = new byte[(int) Math.max(0, Math.min(length, bytes - offset))];
    file.seek(offset);
    file.readFully(buffer);
    return ByteBuffer.wrap(buffer);
  }

  /**
   * Forces the file to the disk. May run concurrently with any other method. A second caller waits
   * for the first, whose running fsync may be the one that covers its records.
   */
  void force() throws IOException {
    synchronized (forceLock) {
      if (!unforced) {
        return;
      }
      unforced = false;
      try {
        file.getFD().sync();
      } catch (IOException e) {
        if (!closed) {
          throw e;
        }
      }
    }
  }

  void close() throws IOException {
    closed = true;
    file.close();
  }

  void delete() throws IOException {
    close();
    Files.deleteIfExists(path);
  }

  static int checksum(ByteBuffer bytes) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes);
    return (int) checksum.getValue();
  }

  private void write(long offset, byte[] data) throws IOException {
    file.seek(offset);
    file.write(data);
    bytes = Math.max(bytes, offset + data.length);
    unforced = true;
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
