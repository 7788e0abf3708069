package dev.cqlgate.solrapi.facet;

import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.facet.FacetCost;
import java.util.concurrent.CompletableFuture;

/** Holds a search back until what it summarizes is known to be affordable. */
final class Admission {
  private Admission() {}

  /** Call it once every component has planned, since the cost depends on the whole request. */
  static CompletableFuture<Void> await(SearchContext search, FacetCost cost) {
    return search.request().get("q").isEmpty()
        ? CompletableFuture.allOf()
        : search.scope().admit(cost, search.completed(search.request()));
  }
}
