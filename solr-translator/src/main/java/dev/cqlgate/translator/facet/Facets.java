package dev.cqlgate.translator.facet;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.ResultColumns;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The facets of a search. Counts arrive as maps, lists and JSON's scalars, and the bucket for
 * missing values has the key null.
 */
public final class Facets {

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
   * Calls the action for each bucket with a count of zero. These can include values that only
   * deleted rows had, which Lucene still lists.
   */
  public void forEachEmptyBucket(Map<?, ?> counts, Consumer<Bucket> action) {
    // Computing the row's length visits every empty bucket, at any depth of a pivot.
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
    SolrParameters request = new SolrParameters().add("q", LuceneSyntax.ALL_ROWS).add("rows", 0);
    request.add("fq", DocumentFields.LIVE_FILTER).add("facet", true);
    for (int i = 0; i < buckets.size(); i++) {
      Bucket bucket = buckets.get(i);
      request.add(
          "facet.query",
          "{!term cache=false key=%s f=%s v=%s}"
              .formatted(i, LuceneSyntax.quote(bucket.solrField), LuceneSyntax.quote(bucket.term)));
    }
    return request;
  }

  /** The buckets whose value no row has, according to the reply to {@link #usageRequest}. */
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

  /** The result's row, without the buckets in {@code gone}. */
  public FacetRow row(Map<?, ?> counts, Set<Bucket> gone) {
    return new FacetRow(facets, json, counts, gone::contains);
  }

  private List<String> columnNames() {
    return facets.stream().map(Facet::kind).distinct().sorted().map(FacetKind::column).toList();
  }
}
