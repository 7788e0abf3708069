package dev.cqlgate.search;

import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.solr.SearchClient;
import java.util.ArrayList;
import java.util.List;

/** What all searches share. */
record SearchResources(
    SearchClient solr,
    IndexCatalog catalog,
    IndexFreshness freshness,
    Permissions permissions,
    SearchLimits limits,
    SearchMemory memory,
    FacetLimiter facetLimiter,
    Clock clock) {

  /** What a user must know of the state of these indexes. */
  List<String> warningsOf(List<SearchIndex> indexes) {
    List<String> warnings = new ArrayList<>();
    for (SearchIndex index : indexes) {
      freshness.searchWarning(index.table()).ifPresent(warnings::add);
      index.reindexNotice().ifPresent(warnings::add);
    }
    return warnings;
  }
}
