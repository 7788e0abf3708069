package dev.cqlgate.translator.facet;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Asks Solr's JSON facets for the {@link FacetCost.Statistics} of a search's facets. */
public final class StatisticsRequest {
  private static final String ROWS = "rows";

  private final List<String> fields;
  private final Set<String> excludedTags;

  public StatisticsRequest(FacetCost cost) {
    this.fields = List.copyOf(cost.fields());
    this.excludedTags = cost.excludedTags();
  }

  /** A request for the statistics of all rows. */
  public SolrParameters ofIndex() {
    return withFacets(
        new SolrParameters()
            .add("q", LuceneSyntax.ALL_ROWS)
            .add("fq", DocumentFields.LIVE_FILTER)
            .add("rows", 0));
  }

  /**
   * A request for the statistics of the rows that a search's facets count. It does not run those
   * facets, nor any other part of the search.
   */
  public SolrParameters ofHits(SolrParameters search) {
    return withFacets(RowsRequest.of(search));
  }

  /** Reads the section {@code facets} of the reply, which leaves out all that is empty. */
  public FacetCost.Statistics read(Map<?, ?> facets) {
    Map<?, ?> rows = child(facets, ROWS);
    Map<String, FacetCost.FieldStatistics> byField = new HashMap<>();
    for (int i = 0; i < fields.size(); i++) {
      Map<?, ?> terms = child(rows, "f" + i);
      byField.put(
          fields.get(i),
          new FacetCost.FieldStatistics(
              number(terms, "numBuckets"), number(child(terms, "allBuckets"), "count")));
    }
    return new FacetCost.Statistics(number(rows, "count"), byField);
  }

  private SolrParameters withFacets(SolrParameters request) {
    ObjectNode facets = JsonNodeFactory.instance.objectNode();
    // Without processEmpty, Solr skips the facet when the search has no hits, even if the facet
    // excludes the filter that caused this.
    ObjectNode rows =
        facets
            .put("processEmpty", true)
            .putObject(ROWS)
            .put("type", "query")
            .put("q", LuceneSyntax.ALL_ROWS);
    if (!excludedTags.isEmpty()) {
      rows.putObject("domain").put("excludeTags", String.join(",", excludedTags));
    }
    ObjectNode byField = rows.putObject("facet");
    for (int i = 0; i < fields.size(); i++) {
      byField
          .putObject("f" + i)
          .put("type", "terms")
          .put("field", fields.get(i))
          .put("limit", 1)
          .put("numBuckets", true)
          .put("allBuckets", true);
    }
    return request.add("json.facet", facets);
  }

  private static Map<?, ?> child(Map<?, ?> parent, String name) {
    return parent.get(name) instanceof Map<?, ?> child ? child : Map.of();
  }

  private static long number(Map<?, ?> parent, String name) {
    return parent.get(name) instanceof Number number ? number.longValue() : 0;
  }
}
