package dev.cqlgate.translator.facet;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.translator.request.Lucene;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.ResultColumns;
import dev.cqlgate.types.DocumentFields;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The facets of a search. Counts arrive as maps, lists and JSON's scalars, with null as the key of
 * the bucket of the missing.
 */
public final class Facets {

  /**
   * One facet.
   *
   * @param key what Solr calls it
   * @param label what the user calls it
   */
  record Facet(
      FacetKind kind, String key, String label, List<String> names, List<String> solrNames) {}

  /** A value in a field or pivot facet. */
  public record Bucket(String solrField, String term) {}

  private final List<Facet> facets;
  private final FacetCost cost;
  private final boolean json;

  Facets(List<Facet> facets, FacetCost cost, boolean json) {
    this.cost = cost;
    this.facets = facets;
    this.json = json;
  }

  public ResultColumns columns() {
    return json ? ResultColumns.JSON : new ResultColumns(columnNames(), DataTypes.TEXT);
  }

  public FacetCost cost() {
    return cost;
  }

  /**
   * Hands over the buckets that no hit fell into. Lucene lists the values of deleted rows among
   * them.
   */
  public void forEachEmptyBucket(Map<?, ?> counts, Consumer<Bucket> action) {
    // Measuring the row meets every empty bucket, at whatever depth of a pivot.
    new FacetRow(
            facets,
            json,
            counts,
            bucket -> {
              action.accept(bucket);
              return false;
            })
        .length();
  }

  /** A request that counts the rows that have each of these values: see {@link #unused}. */
  public static SolrParameters usageRequest(List<Bucket> buckets) {
    SolrParameters request = new SolrParameters().add("q", Lucene.ALL_ROWS).add("rows", 0);
    request.add("fq", DocumentFields.LIVE_FILTER).add("facet", true);
    for (int i = 0; i < buckets.size(); i++) {
      Bucket bucket = buckets.get(i);
      request.add(
          "facet.query",
          "{!term cache=false key=%s f=%s v=%s}"
              .formatted(i, Lucene.quote(bucket.solrField), Lucene.quote(bucket.term)));
    }
    return request;
  }

  /** Those of the buckets that no row has, by the counts that {@link #usageRequest} got. */
  public static Set<Bucket> unused(List<Bucket> buckets, Map<?, ?> counts) {
    Map<?, ?> rows =
        counts.get(FacetKind.QUERY.column()) instanceof Map<?, ?> byKey
            ? new HashMap<>(byKey)
            : Map.of();
    return IntStream.range(0, buckets.size())
        .filter(
            i -> !(rows.get(Integer.toString(i)) instanceof Number count && count.longValue() > 0))
        .mapToObj(buckets::get)
        .collect(Collectors.toSet());
  }

  /** The result's row, without the buckets that are gone. */
  public FacetRow row(Map<?, ?> counts, Set<Bucket> gone) {
    return new FacetRow(facets, json, counts, gone::contains);
  }

  private List<String> columnNames() {
    return facets.stream().map(Facet::kind).distinct().sorted().map(FacetKind::column).toList();
  }
}
