package dev.cqlgate.search;

import dev.cqlgate.types.PackedRows;
import java.nio.ByteBuffer;
import java.util.List;

/** The rows of one page so far, and the room that is left for more. */
final class PageBuffer {
  /** A row is in the heap twice: in the page, and in Cassandra's reply or the client's. */
  static final int COPIES = 2;

  /** Rows may be of any size, so the first read takes few. */
  private static final int FIRST_READ = 16;

  private static final int MAX_READ = 256;
  private static final int GROWTH = 8;

  private final SearchLimits limits;
  private final SearchLimiter limiter;
  private final int pageSize;
  private final PackedRows rows = new PackedRows();
  private long bytes;
  private int largestRow;
  private int maxPerRead = MAX_READ;
  private int skippedRowBytes;
  private boolean overflowed;

  /**
   * Starts an empty page.
   *
   * @param pageSize zero or less where the client does not page
   * @param rowBytes the size of earlier pages' rows, or zero
   */
  PageBuffer(SearchLimits limits, SearchLimiter limiter, int pageSize, int rowBytes) {
    this.limits = limits;
    this.limiter = limiter;
    this.pageSize = pageSize;
    this.largestRow = rowBytes;
  }

  /** Whether the client will ask for what does not fit. */
  boolean paged() {
    return pageSize > 0;
  }

  PackedRows rows() {
    return rows;
  }

  /** The average size of a row. */
  int rowBytes() {
    return rows.isEmpty() ? largestRow : (int) (bytes / rows.size());
  }

  /** The size to expect of the next rows. */
  int expectedRowBytes() {
    return Math.max(rowBytes(), skippedRowBytes);
  }

  boolean isFull() {
    return overflowed || rows.size() >= maxRows();
  }

  /** How many more rows are likely to fit: one at least, since only trying tells. */
  int room() {
    long bySize = (maxBytes() - bytes) / Math.max(1, rowBytes()) + 1;
    return (int) Math.max(1, Math.min(maxRows() - rows.size(), bySize));
  }

  /** How many rows can be read at once without much risk to the heap. */
  int safeRead() {
    long bySize = (maxBytes() - bytes) / Math.max(1, largestRow) + 1;
    long byExperience = Math.max(FIRST_READ, (long) rows.size() * GROWTH);
    return (int) Math.max(1, Math.min(maxPerRead, Math.min(bySize, byExperience)));
  }

  /** Takes the row if it fits. The first always does. */
  boolean add(List<ByteBuffer> row) {
    int size = Math.toIntExact(PackedRows.lengthOf(row));
    if (!rows.isEmpty() && (isFull() || bytes + size > maxBytes())) {
      overflowed = true;
      return false;
    }
    rows.add(row);
    bytes += size;
    skippedRowBytes = 0;
    maxPerRead = Math.min(MAX_READ, maxPerRead + 1);
    largestRow = Math.max(largestRow, size);
    return true;
  }

  /**
   * Notes a read whose reply was skipped for want of memory.
   *
   * @param rowBytes the average size of the rows in that answer
   */
  void skipped(int keys, int rowBytes) {
    maxPerRead = Math.max(1, keys / 2);
    skippedRowBytes = rowBytes;
    largestRow = Math.max(largestRow, rowBytes);
    overflowed |= keys == 1 && !rows.isEmpty() && bytes + rowBytes > maxBytes();
  }

  /** The heap that the page takes until it is sent. */
  long heapBytes() {
    return COPIES * bytes + (long) PackedRows.ROW_OVERHEAD_BYTES * rows.size();
  }

  /**
   * The error for a client that does not page. It would mistake a full page for the whole result.
   */
  SearchException tooMuch() {
    return new SearchException(
        SearchErrorCode.TOO_COSTLY,
        ("The result is larger than one page, which holds %s rows (search.page_rows) and %s bytes"
                + " (search.page_bytes). Turn on the driver's paging, or lower the LIMIT")
            .formatted(limits.pageRows(), limits.pageBytes()));
  }

  private int maxRows() {
    return paged()
        ? Math.min(Math.min(pageSize, limits.pageRows()), limiter.shareOfRows())
        : limits.pageRows();
  }

  private long maxBytes() {
    return paged() ? Math.min(limits.pageBytes(), limiter.shareOfBytes()) : limits.pageBytes();
  }
}
