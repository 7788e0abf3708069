package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.translator.facet.FacetCost;
import dev.cqlgate.translator.facet.StatisticsRequest;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Refuses facets that are too costly before Solr begins them, since it cannot be stopped within
 * one. Those that pass reserve their memory first, so Solr too builds only few large ones at a
 * time.
 */
@ThreadSafe
final class FacetLimiter {
  /** About a third of what one core of Solr gets through, since searches share it. */
  private static final long STEPS_PER_MILLI = 100_000;

  /** An index's statistics are kept this many times as long as Solr took to count them. */
  private static final int KEPT_FOR = 20;

  private static final int MAX_KEPT_FIELDS = 10_000;

  private record Key(String collection, Set<String> fields) {}

  private record Counted(FacetCost.Statistics statistics, Duration took) {}

  private final long maxSteps;
  private final long maxBytes;
  private final Cache<Key, Counted> ofIndexes;

  FacetLimiter(Duration timeout, long maxBytes, Clock clock) {
    this.ofIndexes =
        Caffeine.newBuilder()
            .ticker(clock::nanoTime)
            .maximumWeight(MAX_KEPT_FIELDS)
            .weigher((Key key, Counted counted) -> key.fields.size() + 1)
            .expireAfter(
                Expiry.writing((Key key, Counted counted) -> counted.took.multipliedBy(KEPT_FOR)))
            .executor(Runnable::run)
            .build();

    this.maxSteps = timeout.toMillis() * STEPS_PER_MILLI;
    this.maxBytes = maxBytes;
  }

  /**
   * Completes once the facets may be sent.
   *
   * @param ofHits makes the request for the statistics of the rows that the facets count
   */
  CompletableFuture<Void> admit(
      SearchIndex searched,
      FacetCost cost,
      Function<StatisticsRequest, Map<String, List<String>>> ofHits,
      SolrSearcher solr,
      SearchMemory.Account memory) {
    if (cost.declared().isSmall()) {
      return CompletableFuture.allOf();
    }
    long held = memory.used();
    return estimate(searched, cost, ofHits, solr)
        .thenCompose(
            estimate -> {
              require(estimate);
              memory.shrinkTo(held);
              return memory.reserve(0, estimate.bytes());
            });
  }

  /** The hits are counted only where the whole index would be costly. */
  private CompletableFuture<FacetCost.Estimate> estimate(
      SearchIndex searched,
      FacetCost cost,
      Function<StatisticsRequest, Map<String, List<String>>> ofHits,
      SolrSearcher solr) {
    StatisticsRequest request = new StatisticsRequest(cost);
    return ofIndex(new Key(searched.serving().collection(), cost.fields()), request, solr)
        .thenCompose(
            index -> {
              FacetCost.Estimate atMost = cost.estimate(index, index);
              return atMost.isSmall()
                  ? completedFuture(atMost)
                  : count(request, ofHits.apply(request), solr)
                      .thenApply(hits -> cost.estimate(index, hits.statistics));
            });
  }

  private CompletableFuture<FacetCost.Statistics> ofIndex(
      Key key, StatisticsRequest request, SolrSearcher solr) {
    Counted known = ofIndexes.getIfPresent(key);
    return known != null
        ? completedFuture(known.statistics)
        : count(request, request.ofIndex().asMap(), solr)
            .thenApply(
                counted -> {
                  // Partial counts are too low, and would let other searches' facets through.
                  if (!solr.hadPartialReply()) {
                    ofIndexes.put(key, counted);
                  }
                  return counted.statistics;
                });
  }

  private static CompletableFuture<Counted> count(
      StatisticsRequest request, Map<String, List<String>> parameters, SolrSearcher solr) {
    return solr.send(SolrHandlers.SELECT, parameters)
        .thenApply(reply -> new Counted(request.read(reply.jsonFacets()), reply.took()));
  }

  private void require(FacetCost.Estimate estimate) {
    String advice =
        "Ask for fewer facets, give them a \"limit\" and a \"mincount\" of 1, or narrow the search";
    if (estimate.bytes() > maxBytes) {
      throw new SearchException(
          SearchErrorCode.TOO_COSTLY,
          String.format(
              Locale.ROOT,
              "These facets would have about %,d buckets, which need more than the %d MiB that one search may hold. %s",
              estimate.buckets(),
              maxBytes >> 20,
              advice));
    }
    if (estimate.steps() > maxSteps) {
      throw new SearchException(
          SearchErrorCode.TOO_COSTLY,
          String.format(
              Locale.ROOT,
              "These facets need about %,d passes over their fields, which would take Solr longer than search.timeout and cannot be stopped. %s",
              estimate.passes(),
              advice));
    }
  }
}
