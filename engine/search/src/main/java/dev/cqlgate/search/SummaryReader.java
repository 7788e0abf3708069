package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.translator.facet.FacetRow;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.translator.select.Count;
import dev.cqlgate.translator.select.ResultColumns;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** Reads a result of one row that comes from Solr alone: a count, or facets. For one request. */
final class SummaryReader {
  private static final int EMPTY_BUCKET_BYTES = 96;

  private final BoundSearch search;
  private final SolrSearcher solr;
  private final FacetLimiter facetLimiter;
  private final SearchMemory.Account memory;
  private final SearchMetrics.SearchTimer timer;

  SummaryReader(
      BoundSearch search,
      SolrSearcher solr,
      FacetLimiter facetLimiter,
      SearchMemory.Account memory,
      SearchMetrics.SearchTimer timer) {
    this.search = search;
    this.solr = solr;
    this.facetLimiter = facetLimiter;
    this.memory = memory;
    this.timer = timer;
  }

  CompletableFuture<ResultPage> read() {
    return search
        .solr()
        .facets()
        .map(this::facets)
        .orElseGet(() -> count(search.solr().count().orElseThrow()));
  }

  private CompletableFuture<ResultPage> count(Count count) {
    return timer
        .solr(solr.send(search.solr().summaryRequest()))
        .thenApply(reply -> page(reply, count.columns(), count.row(reply.total())));
  }

  private CompletableFuture<ResultPage> facets(Facets facets) {
    CompletableFuture<SearchReply> counting =
        facetLimiter
            .admit(search.index(), facets.cost(), search.solr()::statisticsRequest, solr, memory)
            .thenCompose(admitted -> solr.send(search.solr().summaryRequest()));
    return timer
        .solr(counting)
        .thenCompose(
            reply ->
                deletedValues(facets, reply)
                    .thenCompose(deleted -> encode(facets, deleted, reply)));
  }

  /** The empty buckets whose value only deleted rows had. */
  private CompletableFuture<Set<Facets.Bucket>> deletedValues(Facets facets, SearchReply reply) {
    AtomicLong count = new AtomicLong();
    facets.forEachEmptyBucket(reply.facetCounts(), bucket -> count.incrementAndGet());
    if (count.get() == 0) {
      return completedFuture(Set.of());
    }
    return memory
        .charge(count.get() * EMPTY_BUCKET_BYTES)
        .thenCompose(
            charged -> {
              Set<Facets.Bucket> empty = new HashSet<>();
              facets.forEachEmptyBucket(reply.facetCounts(), empty::add);
              return timer.solr(
                  new DeletedValueFinder(solr, search.solr().options().tolerant(), memory)
                      .among(List.copyOf(empty)));
            });
  }

  /** Ends with two copies charged: the cells, and the reply that the port makes of them. */
  private CompletableFuture<ResultPage> encode(
      Facets facets, Set<Facets.Bucket> deleted, SearchReply reply) {
    FacetRow row = facets.row(reply.facetCounts(), deleted);
    long length = row.length();
    return memory
        .charge(Math.max(length, 2 * length - memory.used()))
        .thenApply(
            charged -> {
              ResultPage page = page(reply, facets.columns(), row.cells());
              memory.shrinkTo(2 * length);
              return page;
            });
  }

  private ResultPage page(SearchReply reply, ResultColumns columns, List<ByteBuffer> row) {
    return new ResultPage(
        SelectListColumns.computed(columns, search.index().table()),
        List.of(row),
        null,
        reply.total(),
        solr.hadPartialReply());
  }
}
