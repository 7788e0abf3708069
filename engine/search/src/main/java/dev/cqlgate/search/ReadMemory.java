package dev.cqlgate.search;

import dev.cqlgate.types.PackedRows;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;

/**
 * Charges the replies to one round of row reads before they enter the heap, since only a reply's
 * length tells how large its rows are. Only the session's thread may use it.
 */
final class ReadMemory {
  private static final int CELL_OVERHEAD_BYTES = 72;

  /** Highlighting escapes a text, which can make it six times as long. */
  private static final int HIGHLIGHT_COPIES = 8;

  private final SearchMemory.Account memory;
  private final int copies;
  private final int width;
  private long answerBytes;
  private int skippedRowBytes;

  ReadMemory(SearchMemory.Account memory, boolean hitsCarryText, int width) {
    this.memory = memory;
    this.copies = hitsCarryText ? HIGHLIGHT_COPIES : PageBuffer.COPIES;
    this.width = width;
  }

  /** Waits for room for rows of about this size. Fails if not even one could ever fit. */
  CompletableFuture<Void> reserve(int rows, int rowBytes) {
    return memory.reserve(rows == 1 ? cost(1, rowBytes) : 0, cost(rows, (long) rows * rowBytes));
  }

  /** Takes the length of a reply with at most so many rows, and says whether it may be read. */
  IntPredicate admitting(int rows) {
    return length -> {
      boolean fits = memory.tryCharge(cost(rows, length));
      answerBytes += length;
      skippedRowBytes = Math.max(skippedRowBytes, fits ? 0 : length / rows + 1);
      return fits;
    };
  }

  boolean hasSkipped() {
    return skippedRowBytes > 0;
  }

  /** The size of the rows in the largest answer that was skipped. A lone row may take two reads. */
  int skippedRowBytes(int rows) {
    return rows == 1
        ? (int) Math.min(Integer.MAX_VALUE, answerBytes + cost(1, 0))
        : skippedRowBytes;
  }

  private long cost(int rows, long length) {
    return copies * length
        + (long) rows * (PackedRows.ROW_OVERHEAD_BYTES + (long) width * CELL_OVERHEAD_BYTES);
  }
}
