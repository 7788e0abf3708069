package dev.cqlgate.solrapi.query;

import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import java.util.concurrent.CompletableFuture;

/** The hits or groups that a reply holds: {@code start} and {@code rows}. */
public record Paging(int start, int rows) {
  private static final int DEFAULT_ROWS = 10;

  /** How many full pages {@code start} may pass over. Solr holds them all, from every shard. */
  private static final int MAX_SKIPPED_PAGES = 2;

  public static Paging of(Parameters given) {
    return new Paging(
        given.integer("start", 0).orElse(0), given.integer("rows", 0).orElse(DEFAULT_ROWS));
  }

  /** How many hits there are up to the end of the page. */
  long end() {
    return (long) start + rows;
  }

  /**
   * Sets the page in the main request. Clients ask for a million rows to get all, so a page beyond
   * the limits is refused only if the search has the hits to fill it.
   */
  public CompletableFuture<Void> addTo(SearchContext search) {
    int maxRows = search.scope().limits().pageRows();
    long maxStart = (long) MAX_SKIPPED_PAGES * maxRows;
    if (rows <= maxRows && start <= maxStart) {
      search.request().add("start", start).add("rows", rows);
      return CompletableFuture.allOf();
    }
    SolrParameters all = search.translation().conditions();
    search.translation().postFilters().forEach(filter -> all.add("fq", filter));
    return search
        .count(all)
        .thenAccept(
            hits -> {
              long onPage = Math.min(rows, hits - start);
              if (onPage > maxRows) {
                throw new InvalidSearchException(
                    ("The search has %s hits, and a reply can hold %s, the gateway's"
                            + " search.page_rows. Ask for fewer rows, and page with cursorMark")
                        .formatted(hits, maxRows));
              } else if (onPage > 0 && start > maxStart) {
                throw new InvalidSearchException(
                    "start can be at most %s, twice the gateway's search.page_rows. Page with cursorMark"
                        .formatted(maxStart));
              }
              boolean isBeyond = start > maxStart;
              search
                  .request()
                  .add("start", isBeyond ? 0 : start)
                  .add("rows", isBeyond ? 0 : Math.min(rows, maxRows));
            });
  }
}
