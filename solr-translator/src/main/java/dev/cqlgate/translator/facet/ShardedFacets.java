package dev.cqlgate.translator.facet;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Widens facets for an index of several shards, each of which cuts its buckets before their sum is
 * known. The caller then cuts the merged buckets itself.
 */
public final class ShardedFacets {
  /**
   * The values that each shard lists beyond the limit. With Solr's few, a value that is common in
   * the whole but first in no shard is often missed.
   */
  public static final int OVERREQUEST = 500;

  private ShardedFacets() {}

  public static Facet widened(Facet facet) {
    if (!facet.kind().listsValues() || facet.terms().isPresent()) {
      return facet;
    }
    return new Facet(
        facet.kind(),
        facet.key(),
        facet.label(),
        facet.fields().stream().map(field -> widened(facet.kind(), field)).toList(),
        facet.subject(),
        facet.local(),
        facet.fixedBuckets());
  }

  private static Facet.Field widened(FacetKind kind, Facet.Field field) {
    Map<String, List<String>> options = new TreeMap<>(field.options());
    boolean byCount = field.text("sort").equals("count");
    if (kind == FacetKind.FIELD && byCount && !options.containsKey("overrequest.count")) {
      set("overrequest.count", OVERREQUEST, options);
    }
    if (needsCut(field)) {
      boolean leavesOutValues = field.minCount(kind) > 1;
      // In the order of the index, the values that reach the least count can be anywhere.
      boolean all = leavesOutValues && !byCount;
      set("limit", all ? BucketLimits.MAX_BUCKETS : field.offset() + field.limit(), options);
      // When Solr refines a pivot, it would apply these to each shard's part.
      options.remove("offset");
      if (leavesOutValues) {
        options.remove("pivot.mincount");
      }
    }
    return new Facet.Field(field.name(), field.solrName(), options);
  }

  /** Whether the merged buckets of a field are still to be cut to its offset, limit and count. */
  public static boolean needsCut(Facet.Field field) {
    return (long) field.offset() + field.limit() <= BucketLimits.MAX_BUCKETS;
  }

  private static void set(String option, int value, Map<String, List<String>> options) {
    options.put(option, List.of(Integer.toString(value)));
  }
}
