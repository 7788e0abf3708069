package dev.cqlgate.solrapi.terms;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;

/**
 * Counts the rows that match each of many queries, on all shards. Lucene's own frequencies also
 * count child documents, and every replaced version of a row until its segment is merged.
 */
public record RowCounter(SearchContext search) {
  private static final int QUERIES_PER_REQUEST = 1_000;

  /** The heap that asking about one query takes, beside copies of its text. */
  private static final int QUERY_BYTES = 300;

  private static final int QUERY_COPIES = 6;

  /** A query for one term as it was indexed. It stays out of Solr's filter cache. */
  public static String termQuery(String solrField, String term) {
    return "{!term cache=false f=%s v=%s}"
        .formatted(LuceneSyntax.quote(solrField), LuceneSyntax.quote(term));
  }

  /** A query for the rows with any value in a field. */
  public static String existsQuery(String solrField) {
    return "{!lucene v=%s}".formatted(LuceneSyntax.quote(LuceneSyntax.exists(solrField)));
  }

  /** A request of its own for all rows and no hits. */
  public SolrParameters allRows() {
    return new SolrParameters()
        .add("q", LuceneSyntax.ALL_ROWS)
        .add("fq", DocumentFields.LIVE_FILTER)
        .add("rows", 0);
  }

  /** The number of all rows. */
  public CompletableFuture<Long> total() {
    return search.count(allRows().remove("rows"));
  }

  /** The count for each query, which must start with local parameters. */
  public CompletableFuture<Map<String, Long>> count(Collection<String> queries) {
    List<String> distinct = queries.stream().distinct().toList();
    Map<String, Long> counts = new HashMap<>();
    long bytes = distinct.stream().mapToLong(q -> QUERY_BYTES + QUERY_COPIES * q.length()).sum();
    return search
        .scope()
        .charge(bytes)
        .thenCompose(charged -> Futures.inTurn(batches(distinct), batch -> count(batch, counts)))
        .thenApply(done -> counts);
  }

  private CompletableFuture<Void> count(List<String> queries, Map<String, Long> counts) {
    SolrParameters request = allRows().add("facet", true);
    for (int i = 0; i < queries.size(); i++) {
      request.add("facet.query", queries.get(i).replaceFirst(" ", " key=" + i + " "));
    }
    return search
        .send(SolrHandlers.SELECT, request)
        .thenAccept(
            reply -> {
              // A partial reply may lack some.
              queries.forEach(query -> counts.put(query, 0L));
              section(reply, "facet_counts", "facet_queries")
                  .forEach(
                      (key, count) ->
                          counts.put(
                              queries.get(Integer.parseInt(key)), ((Number) count).longValue()));
            });
  }

  static List<List<String>> batches(List<String> all) {
    List<List<String>> batches = new ArrayList<>();
    for (int i = 0; i < all.size(); i += QUERIES_PER_REQUEST) {
      batches.add(all.subList(i, Math.min(all.size(), i + QUERIES_PER_REQUEST)));
    }
    return batches;
  }

  /** The list at a path in Solr's reply; empty if there is none. */
  public static NamedList<?> section(NamedList<?> reply, String... path) {
    NamedList<?> section = reply;
    for (String name : path) {
      section = section.get(name) instanceof NamedList<?> inner ? inner : new NamedList<>();
    }
    return section;
  }
}
