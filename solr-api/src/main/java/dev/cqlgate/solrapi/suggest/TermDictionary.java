package dev.cqlgate.solrapi.suggest;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.schema.handler.Suggester;
import dev.cqlgate.schema.handler.TermAnalyzer;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.terms.RowCounter;
import dev.cqlgate.translator.request.SolrParameters;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Reads the terms of a field that may match, each with its number of rows. It asks for a facet,
 * since Solr's lists of terms count deleted rows and child documents too.
 */
record TermDictionary(SearchContext search, Suggester.Terms source) {

  /** Asked for where Solr's order or choice is not the final one. */
  private static final int SPARE_CANDIDATES = 200;

  CompletableFuture<List<Suggestion>> candidates(EntryMatcher matcher, int count) {
    IndexField field = search.fields().declared(source.field());
    if (source.threshold() == 0) {
      return read(field, matcher, count, 1);
    }
    return new RowCounter(search)
        .total()
        .thenCompose(
            rows -> read(field, matcher, count, Math.max(1, (long) (source.threshold() * rows))));
  }

  private CompletableFuture<List<Suggestion>> read(
      IndexField field, EntryMatcher matcher, int count, long minRows) {
    Optional<PrefixMatcher> prefix =
        matcher instanceof PrefixMatcher found ? Optional.of(found) : Optional.empty();
    // On several shards, alphabetical order can miss terms that have a least count.
    boolean alphabetical = prefix.filter(it -> !it.isByWeight()).isPresent();
    SolrParameters request =
        new RowCounter(search)
            .allRows()
            .add("facet", true)
            .add("facet.field", "{!key=terms}" + field.solrName())
            .add("facet.method", "enum")
            // Otherwise each term would push a filter out of Solr's cache.
            .add("facet.enum.cache.minDf", Integer.MAX_VALUE)
            .add("facet.mincount", Math.min(minRows, Integer.MAX_VALUE))
            .add("facet.sort", alphabetical && minRows == 1 ? "index" : "count")
            .add("facet.limit", count + SPARE_CANDIDATES);
    narrow(request, field, matcher, prefix.flatMap(PrefixMatcher::pattern));
    // The typed text comes first if it is a term, however few rows have it.
    String exact = prefix.map(PrefixMatcher::form).orElse(matcher.start());
    request.add("facet.query", RowCounter.termQuery(field.solrName(), exact));
    return search
        .send(SolrHandlers.SELECT, request)
        .thenApply(
            reply -> {
              Map<String, Suggestion> found = new LinkedHashMap<>();
              RowCounter.section(reply, "facet_counts", "facet_fields", "terms")
                  .forEach(
                      (term, rows) ->
                          found.put(term, new Suggestion(term, ((Number) rows).longValue(), "")));
              // Solr leaves this count out if it is below the least.
              RowCounter.section(reply, "facet_counts", "facet_queries")
                  .forEach(
                      (query, number) -> {
                        long rows = ((Number) number).longValue();
                        if (rows >= minRows) {
                          found.putIfAbsent(exact, new Suggestion(exact, rows, ""));
                        }
                      });
              return List.copyOf(found.values());
            });
  }

  /** Solr can seek to a prefix only where the field's terms are in the form of what was typed. */
  private static void narrow(
      SolrParameters request, IndexField field, EntryMatcher matcher, Optional<String> pattern) {
    boolean lowerCaseWords =
        field
            .luceneAnalysis()
            .filter(
                analysis -> analysis.splitsAtWhitespace() && analysis.normalize("A").equals("a"))
            .isPresent();
    String start = matcher.start().replace(TermAnalyzer.SEPARATOR, ' ');
    if (lowerCaseWords || (matcher instanceof PrefixMatcher prefix && !prefix.isAnalyzed())) {
      request.add("facet.prefix", start);
    } else if (pattern.isEmpty()) {
      request.add("facet.contains", start.split(" ", 2)[0]).add("facet.contains.ignoreCase", true);
    }
    pattern.ifPresent(regex -> request.add("facet.matches", "(?ius)" + regex));
  }
}
