package dev.cqlgate.types;

import java.nio.ByteBuffer;
import java.util.AbstractQueue;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * A queue of result rows, each held as one array of length-prefixed cells. With a buffer for each
 * cell, short cells would take fifteen times their size on the heap. Not thread-safe.
 */
public final class PackedRows extends AbstractQueue<List<ByteBuffer>> {
  /** The heap overhead of a row, in addition to its packed length. */
  public static final int ROW_OVERHEAD_BYTES = 80;

  private final Queue<ByteBuffer> rows = new ArrayDeque<>();

  /** A row's packed length in bytes. */
  public static long lengthOf(List<ByteBuffer> row) {
    long length = 0;
    for (ByteBuffer cell : row) {
      length += Integer.BYTES + (cell == null ? 0 : cell.remaining());
    }
    return length;
  }

  @Override
  public boolean offer(List<ByteBuffer> row) {
    return rows.offer(Cells.tuple(row));
  }

  @Override
  public @Nullable List<ByteBuffer> poll() {
    return rows.isEmpty() ? null : unpack(rows.remove());
  }

  @Override
  public @Nullable List<ByteBuffer> peek() {
    return rows.isEmpty() ? null : unpack(rows.element());
  }

  @Override
  public int size() {
    return rows.size();
  }

  @Override
  public Iterator<List<ByteBuffer>> iterator() {
    return rows.stream().map(PackedRows::unpack).iterator();
  }

  @SuppressWarnings("NullAway") // A row holds a null cell as a null element.
  private static List<ByteBuffer> unpack(ByteBuffer row) {
    return Cells.members(row);
  }
}
