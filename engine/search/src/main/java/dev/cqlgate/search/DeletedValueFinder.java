package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.translator.facet.Facets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Finds the facet values that only deleted rows had. Solr lists them until segments merge. */
record DeletedValueFinder(SolrSearcher solr, boolean tolerant, SearchMemory.Account memory) {
  /** The heap that asking about one bucket takes, and how often its term is copied for that. */
  private static final int USAGE_BYTES = 800;

  private static final int USAGE_COPIES = 12;
  private static final int USAGE_REQUEST_BYTES = 4 << 20;

  CompletableFuture<Set<Facets.Bucket>> among(List<Facets.Bucket> empty) {
    return unused(empty, new HashSet<>());
  }

  /** Asks about a few buckets at a time, since the request is far larger than they are. */
  private CompletableFuture<Set<Facets.Bucket>> unused(
      List<Facets.Bucket> empty, Set<Facets.Bucket> found) {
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
    long held = memory.used();
    return memory
        .charge(requestBytes)
        .thenCompose(
            charged ->
                solr.send(Facets.usageRequest(asked).add("shards.tolerant", tolerant).asMap()))
        .thenCompose(
            usage -> {
              found.addAll(Facets.unused(asked, usage.facetCounts()));
              memory.shrinkTo(held);
              return unused(empty.subList(asked.size(), empty.size()), found);
            });
  }
}
