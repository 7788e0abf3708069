package dev.cqlgate.types;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The value that a client bound to one marker. */
public sealed interface BoundValue {
  /** A cell's bytes. Read them without moving the buffer's position. */
  record Present(ByteBuffer bytes) implements BoundValue {}

  /** A marker without bytes: null deletes the cell, and unset leaves it unchanged. */
  enum Absent implements BoundValue {
    NULL,
    UNSET
  }

  static BoundValue of(@Nullable ByteBuffer bytes) {
    return bytes == null ? Absent.NULL : new Present(bytes);
  }
}
