package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.select.Hit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * Steps through the hits of one page. It loads them in batches, and skips those before {@code
 * start}.
 */
final class HitCursor {
  /** Bounds the gateway's memory. Solr's work hardly depends on the size of a batch. */
  static final int MAX_BATCH = 5000;

  private final SolrSearch search;
  private final HitReader reader;
  private final SearchMetrics.SearchTimer timer;
  private final Executor executor;

  /** Whether one request brings all hits. That is faster, but has no Solr cursor to go on with. */
  private final boolean singleBatch;

  /** The hits that are loaded, and not yet consumed. */
  private List<Hit> pending = List.of();

  /** Where the hits after the pending ones begin. Empty at the end of the result. */
  private Optional<PagePosition> rest;

  private Optional<PagePosition.AnchorHit> last;
  private int toSkip;
  private long total;
  private boolean partial;

  HitCursor(
      SolrSearch search,
      HitReader reader,
      PagingState start,
      boolean singleBatch,
      SearchMetrics.SearchTimer timer,
      Executor executor) {
    this.search = search;
    this.reader = reader;
    this.singleBatch = singleBatch;
    this.timer = timer;
    this.executor = executor;
    this.rest = Optional.of(start.position());
    this.last = start.position().last();
    this.toSkip = start.isFirst() && !singleBatch ? search.options().start() : 0;
  }

  /** Whether the whole result fits both one batch and this page. */
  static boolean fitsOneBatch(SolrSearch search, PageBuffer buffer) {
    return search.limit()
            <= (search.hitsCarryText() ? Math.min(buffer.room(), buffer.safeRead()) : buffer.room())
        && search.options().start() + search.limit() <= MAX_BATCH;
  }

  /** The request that the first {@link #load} would send. */
  Map<String, List<String>> firstRequest(long wanted, int safeRows) {
    return singleBatch
        ? search.allHitsRequest()
        : reader.firstRequest(batchSize(wanted, safeRows), skipsSeparately());
  }

  /**
   * Loads the next batch, and then runs the next step on the executor. Call it only when no hit is
   * pending.
   *
   * @param safeRows bounds a batch of hits that are as large as rows
   * @param prefetched the batch, if it has been read already
   */
  <T> CompletableFuture<T> load(
      long wanted,
      int safeRows,
      CompletableFuture<Optional<HitReader.HitBatch>> prefetched,
      Supplier<CompletableFuture<T>> next) {
    CompletableFuture<HitReader.HitBatch> reading =
        prefetched.thenCompose(
            early ->
                early
                    .map(CompletableFuture::completedFuture)
                    .orElseGet(
                        () ->
                            singleBatch
                                ? reader.readWhole()
                                : reader.read(
                                    rest.orElseThrow(),
                                    batchSize(wanted, safeRows),
                                    skipsSeparately())));
    return timer
        .solr(reading)
        .thenComposeAsync(
            batch -> {
              accept(batch);
              return next.get();
            },
            executor);
  }

  boolean hasPending() {
    return !pending.isEmpty();
  }

  boolean isExhausted() {
    return pending.isEmpty() && rest.isEmpty();
  }

  /** Whether Solr has further hits that this cursor cannot reach, since it read a single batch. */
  boolean isTruncated() {
    return singleBatch && total > search.options().start() + search.limit();
  }

  /** The first pending hits. */
  List<Hit> peek(long count) {
    return pending.subList(0, (int) Math.min(count, pending.size()));
  }

  void consume(int count) {
    if (count > 0) {
      last = Optional.of(PagePosition.AnchorHit.of(pending.get(count - 1)));
    }
    pending = pending.subList(count, pending.size());
  }

  /** Lets go of the pending hits, so that their memory can be returned. */
  void discard() {
    pending = List.of();
  }

  /** The position after the consumed hits. Empty if the hits on both sides have left the index. */
  CompletableFuture<Optional<PagePosition>> position() {
    return pending.isEmpty()
        ? completedFuture(rest)
        : timer.solr(reader.between(last, pending.get(0)));
  }

  long total() {
    return total;
  }

  boolean isPartial() {
    return partial;
  }

  private void accept(HitReader.HitBatch batch) {
    int skipped = Math.min(toSkip, batch.hits().size());
    pending = batch.hits().subList(skipped, batch.hits().size());
    rest = batch.rest().filter(more -> toSkip < batch.total());
    toSkip -= skipped;
    total = batch.total();
    partial |= batch.partial();
  }

  /** Hits that carry text are large, so those to be skipped are read apart, as keys alone. */
  private boolean skipsSeparately() {
    return toSkip > 0 && search.hitsCarryText();
  }

  private int batchSize(long wanted, int safeRows) {
    long size =
        skipsSeparately()
            ? toSkip
            : toSkip + (search.hitsCarryText() ? Math.min(wanted, safeRows) : wanted);
    return (int) Math.min(size, MAX_BATCH);
  }
}
