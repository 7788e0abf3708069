package dev.cqlgate.solrapi.facet;

import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.JsonRequest;
import dev.cqlgate.solrapi.request.SolrJson;
import dev.cqlgate.translator.facet.BucketLimits;
import dev.cqlgate.translator.facet.FacetCost;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;

/** Solr's JSON facets: {@code json.facet}, which the {@code facet} of a JSON request becomes. */
public final class JsonFacetComponent implements Component {
  private static final String PARAMETER = "json.facet";
  private static final String SECTION = "facets";

  /** The members of a facet's result that are buckets themselves. */
  private static final List<String> SPECIAL_BUCKETS =
      List.of("allBuckets", "missing", "before", "after", "between");

  @Override
  public boolean accepts(String parameter) {
    return parameter.equals(PARAMETER);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    JsonRequest.checkParts(search.parameters().all(PARAMETER).size());
    return search.parameters().all(PARAMETER).stream()
        .flatMap(text -> SolrJson.read(PARAMETER, text, search.maxNesting()).stream())
        .reduce(SolrJson::merge)
        .map(json -> plan(new JsonOptions(PARAMETER, json), search));
  }

  private static ReplyPart plan(JsonOptions json, SearchContext search) {
    JsonDomains domains = new JsonDomains(search);
    JsonFacet.Members members = new JsonFacetReader(search, domains, false).members(json);
    search.request().add(PARAMETER, SolrJson.write(members.request()));
    return new Part(search, members, new FacetCost(members.shapes(), domains.excludedTags()));
  }

  private record Part(SearchContext search, JsonFacet.Members members, FacetCost cost)
      implements ReplyPart {

    @Override
    public CompletableFuture<Void> prepare() {
      return Admission.await(search, cost);
    }

    @Override
    public CompletableFuture<Void> write(NamedList<Object> solr, NamedList<Object> reply) {
      Object facets = solr.get(SECTION);
      EmptyBuckets empty = new EmptyBuckets();
      if (facets != null) {
        toUserTerms(Sections.of(facets), members, empty);
        reply.add(SECTION, facets);
      }
      return empty.removeDeleted(search.scope());
    }
  }

  private static void toUserTerms(
      NamedList<Object> bucket, JsonFacet.Members members, EmptyBuckets empty) {
    for (int i = 0; i < bucket.size(); i++) {
      JsonFacet member = members.byKey().get(bucket.getName(i));
      if (member instanceof JsonFacet.Buckets facet) {
        toUserTerms(Sections.of(bucket.getVal(i)), facet, empty);
      } else if (member instanceof JsonFacet.Aggregation one && one.valueOf().isPresent()) {
        bucket.setVal(i, one.valueOf().get().shown(bucket.getVal(i)));
      }
      if (member != null) {
        bucket.setName(i, member.label());
      }
    }
  }

  private static void toUserTerms(
      NamedList<Object> result, JsonFacet.Buckets facet, EmptyBuckets empty) {
    List<NamedList<Object>> buckets = Sections.buckets(result.get("buckets"));
    BucketLimits.check(facet.label(), buckets.size(), "Read it in parts, with limit and offset");
    facet.termsOf().ifPresent(field -> empty.addBuckets(field, buckets, "val"));
    buckets.forEach(bucket -> toUserTerms(bucket, facet.members(), empty));
    SPECIAL_BUCKETS.forEach(
        name -> toUserTerms(Sections.child(result, name), facet.members(), empty));
    // The result of a query facet is its one bucket.
    toUserTerms(result, facet.members(), empty);
  }
}
