package dev.cqlgate.search;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.translator.JoinResults;
import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.select.FetchPlan;
import java.util.List;

/**
 * A search with the values of one request: what to ask Solr, and how to read the rows.
 *
 * @param joins empty until {@link SearchAuthorizer} has bound them
 */
record BoundSearch(
    SearchIndex index,
    SolrSearch solr,
    FetchPlan fetch,
    SelectListColumns columns,
    SearchArguments.Values values,
    List<BoundJoin> joins) {

  BoundSearch withJoins(List<BoundJoin> bound) {
    return new BoundSearch(index, solr, fetch, columns, values, bound);
  }

  BoundSearch with(JoinResults results) {
    return new BoundSearch(index, solr.with(results), fetch, columns, values, joins);
  }

  /** Its own index, and then those of its joins, each once. */
  List<SearchIndex> indexes() {
    return BoundJoin.indexes(index, joins);
  }

  /** Ties a paging state to this search, on any gateway. */
  long fingerprint() {
    return values.fingerprint(solr.order());
  }
}
