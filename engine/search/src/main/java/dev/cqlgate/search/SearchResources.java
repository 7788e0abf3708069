package dev.cqlgate.search;

import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.solr.SearchClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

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

  /**
   * Makes earlier writes to these indexes searchable.
   *
   * @param explanation starts the message if that fails
   */
  CompletableFuture<Void> commit(List<SearchIndex> indexes, Duration timeout, String explanation) {
    return CompletableFuture.allOf(
            indexes.stream()
                .map(index -> freshness.commit(index.table(), timeout))
                .toArray(CompletableFuture<?>[]::new))
        .exceptionally(
            failure -> {
              throw new SearchException(
                  SearchErrorCode.TIMED_OUT, explanation + Futures.unwrap(failure).getMessage());
            });
  }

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
