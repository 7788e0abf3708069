package dev.cqlgate.translator.facet;

import dev.cqlgate.translator.request.SolrParameters;
import java.util.Set;

/** Makes further requests about the rows that a search matches. */
public final class RowsRequest {
  /** The parameters that turn a part of the reply on, or choose among the hits. */
  private static final Set<String> RESULTS =
      Set.of(
          ("facet json.facet stats group expand hl mlt spellcheck suggest terms debug debugQuery"
                  + " cursorMark start rows fl sort rq")
              .split(" "));

  private RowsRequest() {}

  /** The search with its query and filters, but with no hits and no other results. */
  public static SolrParameters of(SolrParameters search) {
    SolrParameters request = search.copy();
    request.asMap().keySet().removeIf(name -> RESULTS.contains(name) || FacetPlanner.accepts(name));
    return request.add("rows", 0);
  }
}
