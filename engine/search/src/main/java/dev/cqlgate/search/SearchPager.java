package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.types.PackedRows;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fills one page. It loads hits from Solr and reads their rows, in turn, until the page is full or
 * the result ends. A hit whose row is gone takes no place in the page.
 */
final class SearchPager {
  private static final CompletableFuture<Optional<HitReader.HitBatch>> NOT_PREFETCHED =
      completedFuture(Optional.empty());

  private final PagingState start;
  private final HitCursor hits;
  private final RowReader rows;
  private final PageBuffer buffer;
  private final SearchMemory.Account memory;
  private final BooleanSupplier shouldEndEarly;
  private final Consumer<Hit> onMissingRow;

  /** What the account held before this page began. */
  private final long requestBytes;

  /** The heap that the pending hits take. */
  private long batchBytes;

  private int missingRows;

  SearchPager(
      PagingState start,
      HitCursor hits,
      RowReader rows,
      PageBuffer buffer,
      SearchMemory.Account memory,
      BooleanSupplier shouldEndEarly,
      Consumer<Hit> onMissingRow) {
    this.start = start;
    this.hits = hits;
    this.rows = rows;
    this.buffer = buffer;
    this.memory = memory;
    this.shouldEndEarly = shouldEndEarly;
    this.onMissingRow = onMissingRow;
    this.requestBytes = memory.used();
  }

  /** The first request to Solr, for EXPLAIN. */
  Map<String, List<String>> firstRequest() {
    return hits.firstRequest(wanted(), buffer.safeRead());
  }

  /**
   * Gives the page. It is empty if rows were missing and the cursor cannot reach the hits that
   * would replace them: try again with one that can.
   */
  CompletableFuture<Optional<ResultPage>> fill(
      Supplier<CompletableFuture<Optional<HitReader.HitBatch>>> prefetched) {
    return rows.prepare().thenCompose(ready -> loadHits(prefetched.get()));
  }

  private CompletableFuture<Optional<ResultPage>> advance() {
    if (missingRows > 0 && hits.isTruncated()) {
      memory.shrinkTo(requestBytes);
      return completedFuture(Optional.empty());
    }
    batchBytes = hits.hasPending() ? batchBytes : 0;
    memory.shrinkTo(heldBytes());
    if (remaining() == 0 || hits.isExhausted()) {
      return finish(null);
    }
    if (buffer.isFull()
        || (buffer.paged()
            && missingRows + buffer.rows().size() > 0
            && shouldEndEarly.getAsBoolean())) {
      return nextState().thenCompose(this::finish);
    }
    return hits.hasPending() ? readRows().thenCompose(read -> advance()) : loadHits(NOT_PREFETCHED);
  }

  /** How many more rows the LIMIT allows. */
  private long remaining() {
    return start.remaining() - buffer.rows().size();
  }

  /** How many hits to take next. Where rows were missing, more are likely to be. */
  private long wanted() {
    return Math.min(remaining(), buffer.room()) + missingRows;
  }

  private long heldBytes() {
    return requestBytes + batchBytes + buffer.heapBytes();
  }

  private CompletableFuture<Optional<ResultPage>> loadHits(
      CompletableFuture<Optional<HitReader.HitBatch>> prefetched) {
    return hits.load(
        wanted(),
        buffer.safeRead(),
        prefetched,
        () -> {
          batchBytes = memory.used() - heldBytes();
          return advance();
        });
  }

  private CompletableFuture<Void> readRows() {
    List<Hit> next = hits.peek(Math.min(wanted(), buffer.safeRead()));
    ReadMemory room = rows.newReadMemory();
    return room.reserve(next.size(), buffer.expectedRowBytes())
        .thenCompose(reserved -> rows.read(next, room))
        .thenCompose(found -> chargeFor(found.values()).thenRun(() -> take(next, found)))
        .exceptionallyCompose(
            failure -> {
              if (!room.hasSkipped()) {
                return failedFuture(failure);
              }
              // A reply was too large. The next read takes fewer rows, and waits for room for them.
              buffer.skipped(next.size(), room.skippedRowBytes(next.size()));
              return CompletableFuture.allOf();
            });
  }

  /** Charges what the reads have not: rows that come from the hits, and highlights. */
  private CompletableFuture<Void> chargeFor(Collection<List<ByteBuffer>> found) {
    long needed = heldBytes() - memory.used();
    for (List<ByteBuffer> row : found) {
      needed += PageBuffer.COPIES * PackedRows.lengthOf(row) + PackedRows.ROW_OVERHEAD_BYTES;
    }
    return memory.charge(Math.max(0, needed));
  }

  private void take(List<Hit> next, Map<String, List<ByteBuffer>> found) {
    int taken = 0;
    for (; taken < next.size() && remaining() > 0; taken++) {
      Hit hit = next.get(taken);
      List<ByteBuffer> row = found.get(hit.id());
      if (row == null) {
        missingRows++;
        onMissingRow.accept(hit);
      } else if (!buffer.add(row)) {
        break;
      }
    }
    hits.consume(taken);
  }

  private CompletableFuture<PagingState> nextState() {
    if (!buffer.paged()) {
      throw buffer.tooMuch();
    }
    return hits.position()
        .thenApply(
            found ->
                new PagingState(
                    start.fingerprint(),
                    start.now(),
                    remaining(),
                    buffer.rowBytes(),
                    found.orElseThrow(
                        () ->
                            new SearchException(
                                SearchErrorCode.CONCURRENT_CHANGE,
                                "The rows at the end of this page have just left the index. Ask for the page again"))));
  }

  private CompletableFuture<Optional<ResultPage>> finish(@Nullable PagingState next) {
    hits.discard();
    memory.shrinkTo(requestBytes + buffer.heapBytes());
    return rows.columns()
        .thenApply(
            columns ->
                Optional.of(
                    new ResultPage(columns, buffer.rows(), next, hits.total(), hits.isPartial())));
  }
}
