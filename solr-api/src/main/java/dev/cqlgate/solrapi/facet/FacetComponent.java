package dev.cqlgate.solrapi.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.facet.Facet;
import dev.cqlgate.translator.facet.FacetBatch;
import dev.cqlgate.translator.facet.FacetCost;
import dev.cqlgate.translator.facet.FacetKind;
import dev.cqlgate.translator.facet.FacetPlanner;
import dev.cqlgate.translator.facet.FacetShape;
import dev.cqlgate.translator.facet.FacetSyntax;
import dev.cqlgate.translator.facet.RowsRequest;
import dev.cqlgate.translator.facet.ShardedFacets;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.solr.common.util.NamedList;

/** Solr's classic facets: {@code facet.field}, {@code facet.pivot} and the others. */
public final class FacetComponent implements Component {
  private static final String FACET = "facet";
  private static final String COUNTS = "facet_counts";

  /** Each further request runs the search again. */
  private static final int MAX_REQUESTS = 16;

  /** The tags of each are compared with those of all other facets and statistics. */
  private static final int MAX_PIVOTS = 100;

  @Override
  public boolean accepts(String parameter) {
    return parameter.equals(FACET) || FacetPlanner.accepts(parameter);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    if (!search.parameters().isOn(FACET)) {
      return Optional.empty();
    }
    if (search.parameters().all("facet.pivot").size() > MAX_PIVOTS) {
      throw new InvalidSearchException("A search can have " + MAX_PIVOTS + " of facet.pivot");
    }
    List<Facet> facets =
        FacetPlanner.plan(
            search.parameters().without(name -> !FacetPlanner.accepts(name)).asMap(),
            FacetSyntax.HTTP,
            search.fields(),
            search.queries(),
            search.request());
    boolean withStats = facets.stream().anyMatch(facet -> !facet.tags("stats").isEmpty());
    List<StatsField> stats = withStats ? StatsField.allOf(search) : List.of();
    boolean oneCore = search.scope().isOneCore();
    List<Facet> sent = oneCore ? facets : facets.stream().map(ShardedFacets::widened).toList();
    FacetCost cost = FacetCost.of(sent, pivot -> perBucket(pivot, facets, stats));
    if (!cost.excludedTags().isEmpty()) {
      search.lookBeyondHits();
    }
    List<FacetBatch> batches = batches(sent);
    batches.get(0).addTo(search.request());
    return Optional.of(
        new Part(
            search,
            new FacetCounts(facets, !oneCore, stats),
            cost,
            batches.subList(1, batches.size())));
  }

  /** What the tags in a pivot's {@code stats}, {@code query} and {@code range} add to a bucket. */
  private static List<FacetShape> perBucket(Facet pivot, List<Facet> all, List<StatsField> stats) {
    Set<String> tags = Set.copyOf(pivot.tags("stats"));
    return Stream.concat(
            stats.stream()
                .filter(field -> field.tags().stream().anyMatch(tags::contains))
                .flatMap(field -> field.shapes().stream()),
            tagged(pivot, all).map(facet -> facet.shape(List.of())))
        .toList();
  }

  /** The query and range facets that a pivot counts in each bucket. */
  private static Stream<Facet> tagged(Facet pivot, List<Facet> all) {
    if (pivot.kind() != FacetKind.PIVOT) {
      return Stream.empty();
    }
    Map<FacetKind, Set<String>> tags =
        Map.of(
            FacetKind.QUERY,
            Set.copyOf(pivot.tags("query")),
            FacetKind.RANGE,
            Set.copyOf(pivot.tags("range")));
    return all.stream()
        .filter(
            facet ->
                facet.tags("tag").stream()
                    .anyMatch(tags.getOrDefault(facet.kind().inSolr(), Set.of())::contains));
  }

  /** The first goes with the main request. A facet that disagrees with it needs another. */
  private static List<FacetBatch> batches(List<Facet> facets) {
    List<FacetBatch> batches = new ArrayList<>(List.of(new FacetBatch()));
    for (Facet facet : facets) {
      if (batches.stream().noneMatch(batch -> batch.fits(facet))) {
        batches.add(new FacetBatch());
      }
      if (batches.size() > MAX_REQUESTS) {
        throw new InvalidSearchException(
            "The facets on %s have over %s different limits, offsets, orders or counts. Ask for them in several requests"
                .formatted(quote(facet.fields().get(0).name()), MAX_REQUESTS));
      }
      FacetBatch chosen = batches.stream().filter(batch -> batch.fits(facet)).findFirst().get();
      chosen.add(facet);
      tagged(facet, facets).forEach(chosen::add);
    }
    return batches;
  }

  private record Part(
      SearchContext search, FacetCounts counts, FacetCost cost, List<FacetBatch> further)
      implements ReplyPart {

    @Override
    public CompletableFuture<Void> prepare() {
      return Admission.await(search, cost);
    }

    @Override
    public CompletableFuture<Void> write(NamedList<Object> solr, NamedList<Object> reply) {
      if (solr.get(COUNTS) == null) {
        return CompletableFuture.allOf();
      }
      counts.add(Sections.child(solr, COUNTS));
      return Futures.inTurn(further, batch -> search.send(SolrHandlers.SELECT, request(batch)))
          .thenCompose(
              replies -> {
                replies.forEach(each -> counts.add(Sections.child(each, COUNTS)));
                reply.add(COUNTS, counts.inUserTerms());
                return counts.emptyBuckets().removeDeleted(search.scope());
              });
    }

    private SolrParameters request(FacetBatch batch) {
      SolrParameters main = search.request();
      SolrParameters request = RowsRequest.of(main);
      if (Stream.of("group.facet", "group.truncate")
          .anyMatch(of -> main.get(of).contains("true"))) {
        request.add("group", true);
        main.get("sort").forEach(sort -> request.add("sort", sort));
      }
      if (batch.facets().stream().anyMatch(facet -> !facet.tags("stats").isEmpty())) {
        main.get("stats").forEach(on -> request.add("stats", on));
      }
      batch.addTo(request);
      return request;
    }
  }
}
