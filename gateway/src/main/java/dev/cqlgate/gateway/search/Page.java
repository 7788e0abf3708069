package dev.cqlgate.gateway.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.PackedRows;
import dev.cqlgate.gateway.protocol.Reply;
import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.select.FetchPlan;
import dev.cqlgate.translator.select.Hit;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Fills one page of rows: hits from Solr, then their rows, in turn until the page is full or the
 * result ends. A hit whose row is gone takes no place in it.
 */
final class Page {
  /** Solr's work for a batch hardly depends on its size, but the gateway's memory does. */
  private static final int LARGEST_BATCH = 5000;

  private final Execution execution;
  private final FetchPlan fetch;
  private final ResultShape shape;
  private final SolrSearch search;
  private final @Nullable PagingState resumed;
  private final long now;
  private final HitReader hitReader;
  private final RowReader rowReader;
  private final PageBuffer buffer;
  private final SearchMemory.Account memory;

  /** What the request itself was charged. */
  private final long requestBytes;

  /** Whether one request without a cursor brings all hits. That cannot make up for a lost row. */
  private final boolean atOnce;

  /** Hits whose rows are still to be read. */
  private List<Hit> pending = List.of();

  /** Where the hits after those begin; empty if there are none. */
  private Optional<Bookmark> rest;

  /** The heap that the pending hits' batch takes. */
  private long batchBytes;

  private Optional<Bookmark.Witness> last;
  private long remaining;
  private int toSkip;
  private int lost;
  private long total;
  private boolean partial;

  Page(Execution execution, FetchPlan fetch, ResultShape shape) {
    this(execution, fetch, shape, true);
  }

  private Page(Execution execution, FetchPlan fetch, ResultShape shape, boolean mayBeAtOnce) {
    SearchContext context = execution.context();
    ByteBuffer state = execution.options().pagingState();
    this.execution = execution;
    this.fetch = fetch;
    this.shape = shape;
    this.search = execution.search();
    this.memory = execution.memory();
    this.requestBytes = memory.used();
    this.resumed = state == null ? null : PagingState.decode(state, execution.fingerprint());
    this.now = resumed == null ? System.currentTimeMillis() : resumed.now();
    this.hitReader = new HitReader(search, execution.solr(now));
    this.rowReader = new RowReader(execution, fetch, shape);
    this.buffer =
        new PageBuffer(
            context.settings(),
            context.admission(),
            execution.options().pageSize(),
            resumed == null ? 0 : resumed.rowBytes());
    this.rest = Optional.of(resumed == null ? Bookmark.START : resumed.place());
    this.last = rest.flatMap(Bookmark::last);
    this.remaining = resumed == null ? search.limit() : resumed.remaining();
    this.atOnce = mayBeAtOnce && resumed == null && fitsOneBatch();
    this.toSkip = resumed == null && !atOnce ? search.options().start() : 0;
  }

  /** What Solr is asked for first, for EXPLAIN. */
  Map<String, List<String>> firstRequest() {
    return atOnce ? search.wholeRequest() : hitReader.firstRequest(batchSize(), skipsFirst());
  }

  CompletableFuture<Reply> fill() {
    return rowReader
        .prepare()
        .thenCompose(ready -> accept(firstBatch()))
        .thenCompose(read -> advance());
  }

  private CompletableFuture<Reply> advance() {
    if (atOnce && lost > 0 && total > search.options().start() + search.limit()) {
      memory.shrinkTo(requestBytes);
      return new Page(execution, fetch, shape, false).fill();
    }
    batchBytes = pending.isEmpty() ? 0 : batchBytes;
    memory.shrinkTo(heldBytes());
    if (remaining == 0 || (pending.isEmpty() && rest.isEmpty())) {
      return reply(null);
    }
    if (buffer.isFull()
        || (buffer.paged() && lost + buffer.rows().size() > 0 && shouldEndEarly())) {
      return pause();
    }
    return (pending.isEmpty() ? accept(nextBatch()) : readRows()).thenCompose(step -> advance());
  }

  private boolean shouldEndEarly() {
    return execution.isLate()
        || (memory.used() > SearchMemory.SMALL_BYTES && execution.context().memory().isContended());
  }

  private long heldBytes() {
    return requestBytes + batchBytes + buffer.heapBytes();
  }

  private boolean fitsOneBatch() {
    return search.limit()
            <= (search.hitsCarryText() ? Math.min(buffer.room(), buffer.safeRead()) : buffer.room())
        && search.options().start() + search.limit() <= LARGEST_BATCH;
  }

  private CompletableFuture<HitReader.Batch> firstBatch() {
    if (atOnce) {
      return hitReader.readWhole();
    }
    return resumed == null
        ? nextBatch()
        : execution.context().prefetches().take(resumed, memory, this::nextBatch);
  }

  private CompletableFuture<HitReader.Batch> nextBatch() {
    return hitReader.read(rest.orElseThrow(), batchSize(), skipsFirst());
  }

  /** Whether the hits before {@code start} are too heavy to come with those that are wanted. */
  private boolean skipsFirst() {
    return toSkip > 0 && search.hitsCarryText();
  }

  /** Where many rows were gone, more are likely to be, so batches grow with the losses. */
  private int batchSize() {
    long wanted = Math.min(remaining, buffer.room()) + lost;
    long size =
        skipsFirst()
            ? toSkip
            : toSkip + (search.hitsCarryText() ? Math.min(wanted, buffer.safeRead()) : wanted);
    return (int) Math.min(size, LARGEST_BATCH);
  }

  private CompletableFuture<Void> accept(CompletableFuture<HitReader.Batch> reading) {
    return execution
        .watch()
        .solr(reading)
        .thenAcceptAsync(
            batch -> {
              batchBytes = memory.used() - heldBytes();
              int skipped = Math.min(toSkip, batch.hits().size());
              pending = batch.hits().subList(skipped, batch.hits().size());
              rest = batch.rest().filter(more -> toSkip < batch.total());
              toSkip -= skipped;
              total = batch.total();
              partial |= batch.partial();
            },
            execution.caller().eventLoop());
  }

  private CompletableFuture<Void> readRows() {
    long wanted = Math.min(remaining, buffer.room()) + lost;
    List<Hit> hits =
        pending.subList(0, (int) Math.min(wanted, Math.min(pending.size(), buffer.safeRead())));
    ReadMemory room = new ReadMemory(execution, fetch);
    return room.reserve(hits.size(), buffer.expectedRowBytes())
        .thenCompose(reserved -> rowReader.read(hits, room))
        .thenCompose(rows -> chargeFor(rows.values()).thenRun(() -> take(hits, rows)))
        .exceptionallyCompose(
            failure -> {
              if (!room.hasSkipped()) {
                return CompletableFuture.failedFuture(failure);
              }
              // The next read takes fewer rows, and waits for room for them.
              buffer.skipped(hits.size(), room.skippedRowBytes(hits.size()));
              return CompletableFuture.allOf();
            });
  }

  /** Charges what the reads have not: rows that come from the hits, and highlights. */
  private CompletableFuture<Void> chargeFor(Collection<List<ByteBuffer>> rows) {
    long needed = heldBytes() - memory.used();
    for (List<ByteBuffer> row : rows) {
      needed += PageBuffer.COPIES * PackedRows.lengthOf(row) + PackedRows.ROW_OVERHEAD_BYTES;
    }
    return memory.charge(Math.max(0, needed));
  }

  private void take(List<Hit> hits, Map<String, List<ByteBuffer>> rows) {
    int taken = 0;
    for (; taken < hits.size() && remaining > 0; taken++) {
      Hit hit = hits.get(taken);
      List<ByteBuffer> row = rows.get(hit.id());
      if (row == null) {
        lost++;
        execution.watch().missedRow();
        execution.context().indexing().recheck(execution.index().table(), hit.key());
      } else if (buffer.add(row)) {
        remaining--;
      } else {
        break;
      }
      last = Optional.of(Bookmark.Witness.of(hit));
    }
    pending = pending.subList(taken, pending.size());
  }

  /** Ends a page that the result goes on after. */
  private CompletableFuture<Reply> pause() {
    if (!buffer.paged()) {
      throw buffer.tooMuch();
    }
    CompletableFuture<Optional<Bookmark>> place =
        pending.isEmpty()
            ? completedFuture(rest)
            : execution.watch().solr(hitReader.between(last, pending.get(0)));
    return place.thenCompose(
        found -> {
          Bookmark bookmark =
              found.orElseThrow(
                  () ->
                      CqlError.overloaded(
                          "The rows at the end of this page have just left the index. Ask for the page again"));
          long fingerprint = resumed == null ? execution.fingerprint() : resumed.fingerprint();
          PagingState state =
              new PagingState(fingerprint, now, remaining, buffer.rowBytes(), bookmark);
          prefetch(state);
          return reply(state.encode());
        });
  }

  /** A client that has come back for a page is likely to come back for the next. */
  private void prefetch(PagingState state) {
    if (resumed != null && !search.hitsCarryText()) {
      int size = (int) Math.min(Math.min(remaining, buffer.rows().size()), LARGEST_BATCH);
      SearchContext context = execution.context();
      context
          .prefetches()
          .offer(
              state,
              size,
              account -> {
                SolrCalls solr =
                    new SolrCalls(
                        context, execution.index(), search, account, now, System.nanoTime());
                return new HitReader(search, solr).read(state.place(), size, false);
              });
    }
  }

  private CompletableFuture<Reply> reply(@Nullable ByteBuffer state) {
    pending = List.of();
    memory.shrinkTo(requestBytes + buffer.heapBytes());
    return rowReader
        .columns()
        .thenApply(
            columns ->
                execution.finish(Reply.ofRows(columns, buffer.rows(), state), total, partial));
  }
}
