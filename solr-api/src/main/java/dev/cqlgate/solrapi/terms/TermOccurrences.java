package dev.cqlgate.solrapi.terms;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.StrUtils;

/** Counts how often terms occur in all rows together, for {@code terms.ttf}. */
record TermOccurrences(SearchContext search, TermField field) {
  /** Takes and gives numbers by term: of rows, and of occurrences. */
  CompletableFuture<Map<String, Long>> of(Map<String, Long> rows) {
    if (!field.hasWords()) {
      // Solr keeps no frequencies for other fields.
      return completedFuture(rows);
    }
    Map<String, Long> occurrences = new HashMap<>();
    return Futures.inTurn(
            RowCounter.batches(List.copyOf(rows.keySet())),
            terms ->
                readStatistics(terms, rows, occurrences)
                    .thenCompose(read -> addUp(terms, rows, occurrences)))
        .thenApply(done -> occurrences);
  }

  /** Lucene's figure is right for a term that only the documents of rows have. */
  private CompletableFuture<Void> readStatistics(
      List<String> terms, Map<String, Long> rows, Map<String, Long> into) {
    SolrParameters request = new RowCounter(search).allRows().add("terms", true);
    request.add("terms.fl", field.solrName()).add("terms.ttf", true).add("terms.limit", -1);
    request.add("terms.list", StrUtils.join(terms, ','));
    return search
        .send(SolrHandlers.SELECT, request)
        .thenAccept(
            reply ->
                RowCounter.section(reply, "terms", field.solrName())
                    .forEach(
                        (term, value) -> {
                          NamedList<?> statistics = (NamedList<?>) value;
                          if (statistics.get("df").equals(rows.get(term))) {
                            into.put(term, (Long) statistics.get("ttf"));
                          }
                        }));
  }

  /** Solr analyzes the word of termfreq, so a stem that it stems again counts once in a row. */
  private CompletableFuture<Void> addUp(
      List<String> terms, Map<String, Long> rows, Map<String, Long> into) {
    List<String> open = terms.stream().filter(term -> !into.containsKey(term)).toList();
    if (open.isEmpty()) {
      return CompletableFuture.allOf();
    }
    ObjectNode facets = JsonNodeFactory.instance.objectNode();
    for (String term : open) {
      facets
          .putObject("t" + facets.size())
          .put("type", "query")
          .put("q", RowCounter.termQuery(field.solrName(), term))
          .putObject("facet")
          .put(
              "sum",
              "sum(termfreq(%s,%s))"
                  .formatted(LuceneSyntax.quote(field.solrName()), LuceneSyntax.quote(term)));
    }
    return search
        .send(SolrHandlers.SELECT, new RowCounter(search).allRows().add("json.facet", facets))
        .thenAccept(
            reply -> {
              for (int i = 0; i < open.size(); i++) {
                Object sum = RowCounter.section(reply, "facets", "t" + i).get("sum");
                long found = sum instanceof Number number ? number.longValue() : 0;
                into.put(open.get(i), Math.max(found, rows.getOrDefault(open.get(i), 0L)));
              }
            });
  }
}
