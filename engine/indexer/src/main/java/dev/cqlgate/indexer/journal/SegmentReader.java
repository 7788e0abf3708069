package dev.cqlgate.indexer.journal;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads the records of one segment in order, also while the segment grows. */
final class SegmentReader {
  private static final int READ_AHEAD_BYTES = 32 * 1024;

  private final Segment segment;
  private long offset = Segment.HEADER_BYTES;
  private ByteBuffer buffer = ByteBuffer.allocate(0);

  SegmentReader(Segment segment) {
    this.segment = segment;
  }

  Segment segment() {
    return segment;
  }

  /** The next record; null at the end, at a record that was never finished, and at damage. */
  byte @Nullable [] next() throws IOException {
    if (!fill(Segment.FRAME_BYTES)) {
      return null;
    }
    ByteBuffer frame = buffer.slice(buffer.position(), Segment.FRAME_BYTES);
    int length = frame.getInt();
    if (length < 0 || frame.getInt() != Segment.checksum(frame.slice(0, Integer.BYTES))) {
      return null;
    }
    int size = Segment.FRAME_BYTES + length;
    if (!fill(size)) {
      return null;
    }
    byte[] record = new byte[length];
    buffer.get(buffer.position() + Segment.FRAME_BYTES, record);
    if (frame.getInt() != Segment.checksum(ByteBuffer.wrap(record))) {
      return null;
    }
    buffer.position(buffer.position() + size);
    offset += size;
    return record;
  }

  /** Whether no byte is left behind the records that were read. */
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
