package dev.cqlgate.indexer.journal;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads the records of one segment in order, also while the segment grows. */
final class LogSegmentReader {
  private static final int READ_AHEAD_BYTES = 32 * 1024;

  private final LogSegment segment;
  private long offset = LogSegment.HEADER_BYTES;
  private ByteBuffer buffer = ByteBuffer.allocate(0);

  LogSegmentReader(LogSegment segment) {
    this.segment = segment;
  }

  LogSegment segment() {
    return segment;
  }

  /** Returns the next record, or null at the end and at a partial or damaged record. */
  byte @Nullable [] next() throws IOException {
    if (!fill(LogSegment.FRAME_BYTES)) {
      return null;
    }
    ByteBuffer frame = buffer.slice(buffer.position(), LogSegment.FRAME_BYTES);
    int length = frame.getInt();
    if (length < 0 || frame.getInt() != LogSegment.checksum(frame.slice(0, Integer.BYTES))) {
      return null;
    }
    int size = LogSegment.FRAME_BYTES + length;
    if (!fill(size)) {
      return null;
    }
    byte[] record = new byte[length];
    buffer.get(buffer.position() + LogSegment.FRAME_BYTES, record);
    if (frame.getInt() != LogSegment.checksum(ByteBuffer.wrap(record))) {
      return null;
    }
    buffer.position(buffer.position() + size);
    offset += size;
    return record;
  }

  /** Whether the records read so far reach the end of the file. */
  boolean isAtEnd() {
    return offset >= segment.bytes();
  }

  private boolean fill(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      buffer = segment.read(offset, Math.max(bytes, READ_AHEAD_BYTES));
    }
    return buffer.remaining() >= bytes;
  }
}
