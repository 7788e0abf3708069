package dev.cqlgate.gateway.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.gateway.protocol.Reply;
import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.facet.FacetRow;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.translator.select.Count;
import dev.cqlgate.translator.select.ResultColumns;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** The results of one row that Solr gives by itself: a count, or facets. */
final class Summaries {
  private static final int EMPTY_BUCKET_BYTES = 96;

  /** What asking about one bucket takes, and how often its term is copied for that. */
  private static final int USAGE_BYTES = 800;

  private static final int USAGE_COPIES = 12;
  private static final int USAGE_REQUEST_BYTES = 4 << 20;

  private Summaries() {}

  /** Empty where the search asks for rows. */
  static Optional<CompletableFuture<Reply>> answer(Execution execution) {
    SolrSearch search = execution.search();
    return search
        .facets()
        .map(facets -> facets(execution, facets))
        .or(() -> search.count().map(count -> count(execution, count)));
  }

  private static CompletableFuture<Reply> count(Execution execution, Count count) {
    return execution
        .watch()
        .solr(solr(execution).send(execution.search().summaryRequest()))
        .thenApply(answer -> reply(execution, answer, count.columns(), count.row(answer.total())));
  }

  private static CompletableFuture<Reply> facets(Execution execution, Facets facets) {
    SolrCalls solr = solr(execution);
    CompletableFuture<SolrAnswer> counting =
        execution
            .context()
            .facetCheck()
            .admit(execution, facets.cost(), solr)
            .thenCompose(admitted -> solr.send(execution.search().summaryRequest()));
    return execution
        .watch()
        .solr(counting)
        .thenCompose(
            answer ->
                gone(facets, answer, solr, execution)
                    .thenCompose(gone -> write(facets, gone, answer, execution)));
  }

  /** Those of the empty buckets whose value only deleted rows had. */
  private static CompletableFuture<Set<Facets.Bucket>> gone(
      Facets facets, SolrAnswer answer, SolrCalls solr, Execution execution) {
    AtomicLong count = new AtomicLong();
    facets.forEachEmptyBucket(answer.facetCounts(), bucket -> count.incrementAndGet());
    if (count.get() == 0) {
      return completedFuture(Set.of());
    }
    return execution
        .memory()
        .charge(count.get() * EMPTY_BUCKET_BYTES)
        .thenCompose(
            charged -> {
              Set<Facets.Bucket> empty = new HashSet<>();
              facets.forEachEmptyBucket(answer.facetCounts(), empty::add);
              return execution
                  .watch()
                  .solr(unused(List.copyOf(empty), new HashSet<>(), solr, execution));
            });
  }

  /** Asks about a few buckets at a time, since the request is far larger than they are. */
  private static CompletableFuture<Set<Facets.Bucket>> unused(
      List<Facets.Bucket> empty, Set<Facets.Bucket> found, SolrCalls solr, Execution execution) {
    List<Facets.Bucket> asked = new ArrayList<>();
    long requestBytes = 0;
    while (asked.size() < empty.size() && requestBytes < USAGE_REQUEST_BYTES) {
      Facets.Bucket bucket = empty.get(asked.size());
      asked.add(bucket);
      requestBytes += USAGE_BYTES + (long) USAGE_COPIES * bucket.term().length();
    }
    if (asked.isEmpty()) {
      return completedFuture(found);
    }
    long held = execution.memory().used();
    return execution
        .memory()
        .charge(requestBytes)
        .thenCompose(charged -> solr.send(execution.search().usageRequest(asked)))
        .thenCompose(
            usage -> {
              found.addAll(Facets.unused(asked, usage.facetCounts()));
              execution.memory().shrinkTo(held);
              return unused(empty.subList(asked.size(), empty.size()), found, solr, execution);
            });
  }

  /** The cells are copied into the answer only after Solr's counts have been let go. */
  private static CompletableFuture<Reply> write(
      Facets facets, Set<Facets.Bucket> gone, SolrAnswer answer, Execution execution) {
    SearchMemory.Account memory = execution.memory();
    FacetRow row = facets.row(answer.facetCounts(), gone);
    long length = row.length();
    return memory
        .charge(Math.max(length, 2 * length - memory.used()))
        .thenApply(
            charged -> {
              Reply reply = reply(execution, answer, facets.columns(), row.cells());
              memory.shrinkTo(2 * length);
              return reply;
            });
  }

  private static SolrCalls solr(Execution execution) {
    if (execution.options().pagingState() != null) {
      throw PagingState.foreign();
    }
    return execution.solr(System.currentTimeMillis());
  }

  private static Reply reply(
      Execution execution, SolrAnswer answer, ResultColumns columns, List<ByteBuffer> row) {
    Reply rows =
        Reply.ofRows(ResultShape.specs(columns, execution.index().table()), List.of(row), null);
    return execution.finish(rows, answer.total(), answer.partial());
  }
}
