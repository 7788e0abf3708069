package dev.cqlgate.solrapi.facet;

import static java.util.Objects.requireNonNull;

import dev.cqlgate.translator.facet.Facet;
import dev.cqlgate.translator.facet.FacetKind;
import dev.cqlgate.translator.facet.FacetSyntax;
import dev.cqlgate.translator.facet.ShardedFacets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;
import org.jspecify.annotations.Nullable;

/** Makes the user's {@code facet_counts} of Solr's, whose buckets it changes and keeps. */
final class FacetCounts {
  private static final String RANGE_COUNTS = "counts";

  private final Map<String, Facet> facetsByKey = new LinkedHashMap<>();
  private final boolean forShards;
  private final List<StatsField> stats;
  private final Map<String, Object> resultsByKey = new HashMap<>();
  private final EmptyBuckets emptyBuckets = new EmptyBuckets();

  /**
   * Starts with no results.
   *
   * @param forShards whether Solr is asked for each facet {@link ShardedFacets#widened}
   * @param stats those that a pivot may have in its buckets
   */
  FacetCounts(List<Facet> facets, boolean forShards, List<StatsField> stats) {
    this.forShards = forShards;
    facets.forEach(facet -> facetsByKey.put(facet.key(), facet));
    this.stats = stats;
  }

  /** Adds the {@code facet_counts} of one reply. */
  void add(NamedList<Object> solr) {
    solr.forEach((kind, results) -> Sections.of(results).forEach(resultsByKey::putIfAbsent));
  }

  /** Call it once. It skips any facet that Solr did not compute before its time ran out. */
  NamedList<Object> inUserTerms() {
    NamedList<Object> counts = new SimpleOrderedMap<>();
    for (FacetKind kind : FacetKind.values()) {
      NamedList<Object> ofKind = new SimpleOrderedMap<>();
      for (Facet facet : facetsByKey.values()) {
        Object result = resultsByKey.get(facet.key());
        if (facet.kind() == kind && result != null) {
          ofKind.add(facet.label(), inUserTerms(facet, result));
        }
      }
      if (ofKind.size() > 0 || (kind != FacetKind.PIVOT && kind != FacetKind.DATE)) {
        counts.add(kind.column(), ofKind);
      }
    }
    return counts;
  }

  /** Those in the result of {@link #inUserTerms()}. */
  EmptyBuckets emptyBuckets() {
    return emptyBuckets;
  }

  private Object inUserTerms(Facet facet, Object result) {
    return switch (facet.kind()) {
      case FIELD -> field(facet, Sections.of(result));
      case DATE -> dates(ranges(facet, Sections.of(result)));
      case RANGE -> ranges(facet, Sections.of(result));
      case PIVOT -> pivot(facet, 0, Sections.buckets(result));
      case QUERY, INTERVAL, HEATMAP -> result;
    };
  }

  private NamedList<Object> field(Facet facet, NamedList<Object> counts) {
    Optional<List<String>> terms = facet.terms();
    if (terms.isPresent()) {
      return facet.isSorted() ? counts : inOrderOf(terms.get(), counts);
    }
    Facet.Field field = facet.fields().get(0);
    Sections.removeIf(counts, cut(facet, field)::test);
    FacetSyntax.HTTP.checkBuckets(facet.label(), counts.size());
    emptyBuckets.addCounts(field.solrName(), counts);
    return counts;
  }

  /**
   * Tells of each bucket in turn, by its value and count, whether Solr gave it only because the
   * facet was widened. The bucket for missing values is outside the offset and the limit.
   */
  private BiPredicate<@Nullable Object, @Nullable Object> cut(Facet facet, Facet.Field field) {
    if (!forShards || !ShardedFacets.needsCut(field)) {
      return (value, rows) -> false;
    }
    int minCount = facet.kind() == FacetKind.PIVOT ? field.minCount(facet.kind()) : 0;
    AtomicInteger next = new AtomicInteger(-field.offset());
    return (value, rows) -> {
      if (Sections.count(rows) < minCount) {
        return true;
      }
      int position = next.getAndIncrement();
      return value != null && (position < 0 || position >= field.limit());
    };
  }

  private static NamedList<Object> inOrderOf(List<String> terms, NamedList<Object> counts) {
    Map<String, Object> byTerm = new HashMap<>();
    counts.forEach(byTerm::put);
    NamedList<Object> ordered = new NamedList<>();
    terms.forEach(term -> ordered.add(term, byTerm.getOrDefault(term, 0)));
    return ordered;
  }

  private static NamedList<Object> ranges(Facet facet, NamedList<Object> result) {
    int minCount = facet.rangeMinCount();
    if (minCount > 0) {
      Sections.removeIf(
          Sections.child(result, RANGE_COUNTS), (start, rows) -> Sections.count(rows) < minCount);
    }
    return result;
  }

  /** A date facet has its counts beside its other members. */
  private static NamedList<Object> dates(NamedList<Object> ranges) {
    NamedList<Object> dates = new SimpleOrderedMap<>();
    dates.addAll(Sections.of(ranges.remove(RANGE_COUNTS)));
    dates.addAll(ranges);
    return dates;
  }

  private List<NamedList<Object>> pivot(Facet facet, int depth, List<NamedList<Object>> buckets) {
    Facet.Field field = facet.fields().get(depth);
    BiPredicate<@Nullable Object, @Nullable Object> cut = cut(facet, field);
    buckets.removeIf(bucket -> cut.test(bucket.get("value"), bucket.get("count")));
    FacetSyntax.HTTP.checkBuckets(facet.label(), buckets.size());
    emptyBuckets.addBuckets(field.solrName(), buckets, "value");
    for (NamedList<Object> bucket : buckets) {
      for (int i = 0; i < bucket.size(); i++) {
        Object member = bucket.getVal(i);
        switch (bucket.getName(i)) {
          case "field" -> bucket.setVal(i, field.name());
          case "pivot" -> bucket.setVal(i, pivot(facet, depth + 1, Sections.buckets(member)));
          case "queries", "ranges" -> relabel(Sections.of(member));
          case "stats" -> bucket.setVal(i, StatsField.inUserTerms(stats, Sections.of(member)));
          default -> {}
        }
      }
      if (forShards && bucket.get("pivot") instanceof List<?> next && next.isEmpty()) {
        bucket.remove("pivot");
      }
    }
    return buckets;
  }

  private void relabel(NamedList<Object> results) {
    for (int i = 0; i < results.size(); i++) {
      Facet facet = requireNonNull(facetsByKey.get(results.getName(i)));
      results.setName(i, facet.label());
      results.setVal(i, inUserTerms(facet, results.getVal(i)));
    }
  }
}
