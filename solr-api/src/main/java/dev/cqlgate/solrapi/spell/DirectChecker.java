package dev.cqlgate.solrapi.spell;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.schema.handler.SpellChecker;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.suggest.Suggestion;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;

/** Corrects words to similar terms of a field that rows have now. */
record DirectChecker(SearchContext search, SpellChecker.Direct declared, SpellOptions options) {

  /** Asked of Solr beside those wanted, since some may be terms of deleted rows or too rare. */
  private static final int SPARE_TERMS = 15;

  CompletableFuture<List<Misspelling>> check(List<QueryWord> words) {
    List<String> terms =
        words.stream()
            .map(QueryWord::term)
            .filter(term -> term.indexOf('\n') < 0)
            .distinct()
            .toList();
    if (terms.isEmpty()) {
      return completedFuture(List.of());
    }
    int wanted = Math.max(options.count(), options.alternatives()) + SPARE_TERMS;
    SolrParameters request =
        new SolrParameters()
            .add("q", LuceneSyntax.NO_ROWS)
            .add("rows", 0)
            .add("spellcheck", true)
            .add("spellcheck.dictionary", declared.dictionary())
            .add("spellcheck.q", String.join("\n", terms))
            .add("spellcheck.count", wanted)
            // Solr must check even the words that it has, which may be those of deleted rows.
            .add("spellcheck.alternativeTermCount", wanted)
            // Only then do shards tell their frequencies, by which ties are broken.
            .add("spellcheck.extendedResults", true);
    options.accuracy().ifPresent(accuracy -> request.add("spellcheck.accuracy", accuracy));
    return search
        .send(SolrHandlers.SPELL, request)
        .thenCompose(
            reply -> {
              Map<String, List<String>> similar = similarTerms(reply);
              List<String> all = new ArrayList<>(terms);
              similar.values().forEach(all::addAll);
              return TermCounts.read(search, declared.field(), all)
                  .thenApply(
                      counts ->
                          words.stream()
                              .map(
                                  it ->
                                      corrected(
                                          it, similar.getOrDefault(it.term(), List.of()), counts))
                              .toList());
            });
  }

  private Misspelling corrected(QueryWord word, List<String> similar, TermCounts counts) {
    long rows = counts.of(word.term());
    boolean keepsWord = rows > 0 && options.alternatives() > 0;
    List<Suggestion> corrections = new ArrayList<>();
    if (keepsWord) {
      corrections.add(new Suggestion(word.term(), rows, ""));
    }
    if (options.checks(rows) && rows <= Math.ceil(inRows(declared.maxQueryFrequency(), counts))) {
      long threshold =
          (long) inRows(declared.threshold(), counts) - (declared.threshold() < 1 ? 1 : 0);
      long tooFew = Math.max(threshold, options.onlyMorePopular() ? rows : 0);
      similar.stream()
          .map(term -> new Suggestion(term, counts.of(term), ""))
          .filter(found -> found.weight() > tooFew)
          .sorted(Comparator.comparingLong(found -> declared.byFrequency() ? -found.weight() : 0))
          .limit(keepsWord ? options.alternatives() : options.count())
          .forEach(corrections::add);
    }
    return new Misspelling(word, rows, corrections);
  }

  private static double inRows(float countOrShare, TermCounts counts) {
    return countOrShare < 1 ? countOrShare * counts.all() : countOrShare;
  }

  private static Map<String, List<String>> similarTerms(NamedList<Object> reply) {
    Map<String, List<String>> similar = new HashMap<>();
    if (reply.findRecursive("spellcheck", "suggestions") instanceof NamedList<?> byTerm) {
      byTerm.forEach(
          (term, found) ->
              similar.put(
                  term,
                  ((Collection<?>) ((NamedList<?>) found).get("suggestion"))
                      .stream()
                          .map(it -> it instanceof NamedList<?> entry ? entry.get("word") : it)
                          .map(Object::toString)
                          .toList()));
    }
    return similar;
  }
}
