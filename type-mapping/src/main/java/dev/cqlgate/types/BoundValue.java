package dev.cqlgate.types;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** What a client bound to one marker. */
public sealed interface BoundValue {
  /** A cell's bytes. Read them without moving the buffer's position. */
  record Present(ByteBuffer bytes) implements BoundValue {}

  /** The two ways to bind nothing: null deletes a cell, and unset leaves it alone. */
  enum Absent implements BoundValue {
    NULL,
    UNSET
  }

  static BoundValue of(@Nullable ByteBuffer bytes) {
    return bytes == null ? Absent.NULL : new Present(bytes);
  }
}
