package dev.cqlgate.solrapi.format;

import java.io.OutputStream;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Collects or counts bytes. It throws {@link BufferOverflowException} at its limit. */
final class ReplyBuffer extends OutputStream {
  private final int maxBytes;
  private boolean keepsBytes = true;
  private byte[] bytes;
  private int size;

  ReplyBuffer(int initialBytes, int maxBytes) {
    this.bytes = new byte[initialBytes];
    this.maxBytes = maxBytes;
  }

  static ReplyBuffer counting(int maxBytes) {
    ReplyBuffer counter = new ReplyBuffer(0, maxBytes);
    counter.keepsBytes = false;
    return counter;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] more, int offset, int length) {
    if (length > maxBytes - size) {
      throw new BufferOverflowException();
    }
    if (keepsBytes) {
      if (length > bytes.length - size) {
        bytes = Arrays.copyOf(bytes, (int) Math.min(maxBytes, 2L * size + length));
      }
      System.arraycopy(more, offset, bytes, size, length);
    }
    size += length;
  }

  int size() {
    return size;
  }

  ByteBuffer bytes() {
    return ByteBuffer.wrap(bytes, 0, size);
  }
}
