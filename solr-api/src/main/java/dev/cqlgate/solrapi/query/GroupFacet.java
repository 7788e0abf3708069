package dev.cqlgate.solrapi.query;

import dev.cqlgate.solrapi.request.SolrJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.solr.common.util.NamedList;

/** Counts the rows of a field's groups with a JSON facet. */
final class GroupFacet {
  private final NamedList<?> values;
  private final NamedList<?> missing;

  /** Reads Solr's reply to a {@link #request}. */
  GroupFacet(NamedList<?> reply) {
    this.values = child(child(reply, "facets"), "values");
    this.missing = child(child(reply, "facets"), "missing");
  }

  /**
   * The value of {@code json.facet}. The facet's own bucket for missing values would count NaN too.
   *
   * @param scored whether to find the best score of each group
   */
  static String request(GroupKey key, String options, boolean scored) {
    String score = scored ? ",facet:{score:'max(query($q))'}" : "";
    return "{values:{type:terms,field:%s,%s%s},missing:{type:query,q:%s%s}}"
        .formatted(
            SolrJson.write(key.field().orElseThrow()),
            options,
            score,
            SolrJson.write(key.rowsWithoutValue()),
            score);
  }

  int listedValues() {
    return buckets().size();
  }

  int groups() {
    int withValue =
        values.get("numBuckets") instanceof Number all ? all.intValue() : listedValues();
    return withValue + (countOf(missing) > 0 ? 1 : 0);
  }

  /** Gives the groups their numbers of hits and their best scores. */
  void setSizes(Map<Optional<String>, HitGroup> groups) {
    List<NamedList<?>> buckets = new ArrayList<>(buckets());
    buckets.add(missing);
    for (NamedList<?> bucket : buckets) {
      HitGroup group = groups.get(GroupKey.term(bucket.get("val")));
      if (group != null) {
        group.hits().setNumFound(countOf(bucket));
        if (bucket.get("score") instanceof Number best) {
          group.hits().setMaxScore(best.floatValue());
        }
      }
    }
  }

  private List<NamedList<?>> buckets() {
    return values.get("buckets") instanceof List<?> buckets
        ? buckets.stream().<NamedList<?>>map(bucket -> (NamedList<?>) bucket).toList()
        : List.of();
  }

  private static NamedList<?> child(NamedList<?> parent, String name) {
    return parent.get(name) instanceof NamedList<?> child ? child : new NamedList<>();
  }

  private static long countOf(NamedList<?> bucket) {
    return bucket.get("count") instanceof Number count ? count.longValue() : 0;
  }
}
