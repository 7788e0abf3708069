package dev.cqlgate.solrapi.spell;

import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.terms.RowCounter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * How many rows have some terms of a field.
 *
 * @param all the rows of the index
 */
record TermCounts(long all, Map<String, Long> byTerm) {

  private static final String ALL_ROWS = "{!lucene v='*:*'}";

  static CompletableFuture<TermCounts> read(
      SearchContext search, String field, List<String> terms) {
    String solrField = search.fields().declared(field).solrName();
    Map<String, String> queries = new HashMap<>();
    terms.forEach(term -> queries.put(term, RowCounter.termQuery(solrField, term)));
    return new RowCounter(search)
        .count(Stream.concat(Stream.of(ALL_ROWS), queries.values().stream()).toList())
        .thenApply(
            counts -> {
              Map<String, Long> byTerm = new HashMap<>();
              queries.forEach((term, query) -> byTerm.put(term, counts.getOrDefault(query, 0L)));
              return new TermCounts(counts.getOrDefault(ALL_ROWS, 0L), byTerm);
            });
  }

  long of(String term) {
    return byTerm.getOrDefault(term, 0L);
  }
}
