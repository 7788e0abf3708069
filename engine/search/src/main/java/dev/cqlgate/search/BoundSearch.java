package dev.cqlgate.search;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.select.FetchPlan;

/** A search with the values of one request: what to ask Solr, and how to read the rows. */
record BoundSearch(
    SearchIndex index,
    SolrSearch solr,
    FetchPlan fetch,
    SelectListColumns columns,
    SearchArguments.Values values) {
  /** Ties a paging state to this search, on any gateway. */
  long fingerprint() {
    return values.fingerprint(solr.order());
  }
}
