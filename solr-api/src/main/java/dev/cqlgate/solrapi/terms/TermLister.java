package dev.cqlgate.solrapi.terms;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.apache.solr.common.util.NamedList;

/**
 * Lists the terms of a field with the numbers of their rows. It uses facets, because Solr's terms
 * component counts documents that are no rows, and gathers every term of every shard to sort them.
 */
public final class TermLister {
  /** The most terms that are fetched for one field. */
  static final int MAX_TERMS = 200_000;

  private static final int MIN_FETCHED_AGAIN = 1_000;
  private static final int GROWTH = 16;

  /** The heap of a term in the reply to the user. Its text is shared with Solr's reply. */
  private static final int TERM_BYTES = 200;

  private final SearchContext search;
  private final RowCounter rows;

  public TermLister(SearchContext search) {
    this.search = search;
    this.rows = new RowCounter(search);
  }

  /** The most frequent terms, in that order. */
  public CompletableFuture<Map<String, Long>> top(TermField field, int limit) {
    return list(field, new TermFilter(field, Parameters.NONE, Optional.empty()), "count", limit);
  }

  /**
   * The first terms that pass a filter.
   *
   * @param sort {@code count} or {@code index}
   */
  CompletableFuture<Map<String, Long>> list(
      TermField field, TermFilter filter, String sort, int limit) {
    SolrParameters request = rows.allRows().add("facet", true);
    // The name of a dynamic field is the user's text, which Solr must not read as local parameters.
    request.add("facet.field", "{!key=terms}" + field.solrName()).add("facet.sort", sort);
    if (field.hasWords()) {
      // Any other method would first copy the whole field to Solr's heap.
      request.add("facet.method", "enum").add("facet.enum.cache.minDf", Integer.MAX_VALUE);
    }
    filter.addTo(request);
    return fetch(field, filter, request, limit, Math.min(limit, MIN_FETCHED_AGAIN * GROWTH));
  }

  private CompletableFuture<Map<String, Long>> fetch(
      TermField field, TermFilter filter, SolrParameters request, int limit, int fetched) {
    return search
        .scope()
        .charge((long) TERM_BYTES * Math.min(limit, fetched))
        .thenCompose(
            charged -> search.send(SolrHandlers.SELECT, request.copy().add("facet.limit", fetched)))
        .thenCompose(
            reply -> {
              NamedList<?> found =
                  RowCounter.section(reply, "facet_counts", "facet_fields", "terms");
              Map<String, Long> terms = new LinkedHashMap<>();
              for (int i = 0; i < found.size() && terms.size() < limit; i++) {
                long count = ((Number) found.getVal(i)).longValue();
                if (filter.accepts(found.getName(i), count)) {
                  terms.put(found.getName(i), count);
                }
              }
              if (terms.size() == limit || found.size() < fetched) {
                return completedFuture(terms);
              } else if (fetched == MAX_TERMS) {
                throw new InvalidSearchException(
                    "The request would read over %s terms of %s. Narrow it with terms.prefix, terms.lower or terms.limit"
                        .formatted(MAX_TERMS, quote(field.field().name())));
              }
              int more = Math.min(MAX_TERMS, Math.max(MIN_FETCHED_AGAIN, fetched * GROWTH));
              return fetch(field, filter, request, limit, more);
            });
  }

  /** Those of these terms that a row has, in their order. */
  CompletableFuture<Map<String, Long>> lookUp(TermField field, List<String> terms) {
    UnaryOperator<String> query = term -> RowCounter.termQuery(field.solrName(), term);
    return rows.count(terms.stream().map(query).toList())
        .thenApply(
            counts -> {
              Map<String, Long> found = new LinkedHashMap<>();
              terms.forEach(term -> found.put(term, counts.getOrDefault(query.apply(term), 0L)));
              found.values().removeIf(count -> count == 0);
              return found;
            });
  }
}
