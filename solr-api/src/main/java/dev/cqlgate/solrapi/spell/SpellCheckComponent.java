package dev.cqlgate.solrapi.spell;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.handler.DeclaredComponent;
import dev.cqlgate.schema.handler.Lookup;
import dev.cqlgate.schema.handler.SpellChecker;
import dev.cqlgate.schema.handler.Suggester;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.suggest.DictionaryChoice;
import dev.cqlgate.solrapi.suggest.Suggestion;
import dev.cqlgate.solrapi.suggest.SuggestionReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/**
 * Solr's SpellCheckComponent.
 *
 * @param declared empty to check each word in the field that it searches
 * @param query the handler's query component, if it has one
 */
public record SpellCheckComponent(
    Optional<DeclaredComponent.SpellCheck> declared, Optional<Component> query)
    implements Component {

  private static final String MAX_RESULTS = "spellcheck.maxResultsForSuggest";

  private static final Set<String> PARAMETERS =
      Set.of(
          "q",
          "spellcheck",
          "spellcheck.accuracy",
          "spellcheck.alternativeTermCount",
          "spellcheck.build",
          "spellcheck.collate",
          "spellcheck.collateExtendedResults",
          // It allows an estimate of a collation's hits, and the exact number is one.
          "spellcheck.collateMaxCollectDocs",
          "spellcheck.count",
          CheckerChoice.DICTIONARY,
          "spellcheck.extendedResults",
          "spellcheck.maxCollationEvaluations",
          "spellcheck.maxCollationTries",
          "spellcheck.maxCollations",
          MAX_RESULTS,
          MAX_RESULTS + ".fq",
          "spellcheck.onlyMorePopular",
          "spellcheck.q",
          "spellcheck.reload");

  @Override
  public boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter) || parameter.startsWith(Collator.OVERRIDE);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    Parameters given = search.parameters();
    if (!given.isOn("spellcheck")) {
      return Optional.empty();
    }
    String text = given.text("spellcheck.q").or(() -> given.text("q")).orElse("");
    CheckerChoice choice = new CheckerChoice(search, text, !given.has("spellcheck.q"));
    List<CheckerChoice.Task> tasks = declared.map(choice::declared).orElseGet(choice::byFields);
    SpellOptions options = SpellOptions.of(given);
    Collator collator = new Collator(search, query);
    Optional<String> command = DictionaryChoice.command(given, "spellcheck");
    boolean extended = given.isOn("spellcheck.extendedResults");
    boolean collate = given.isOn("spellcheck.collate");
    return Optional.of(
        (solr, reply) -> {
          command.ifPresent(name -> reply.add("command", name));
          if (tasks.stream().allMatch(task -> task.words().isEmpty())) {
            return CompletableFuture.allOf();
          }
          long hits = Collator.hitsIn(reply);
          NamedList<Object> section = new SimpleOrderedMap<>();
          reply.add("spellcheck", section);
          return mostHits(given, collator)
              .thenCompose(
                  most ->
                      check(
                              search,
                              most.filter(it -> hits > it).isPresent() ? List.of() : tasks,
                              options)
                          .thenCompose(
                              found -> {
                                section.add("suggestions", suggestions(found, extended));
                                if (extended) {
                                  section.add("correctlySpelled", hits > most.orElse(0L));
                                }
                                return collate
                                    ? collator
                                        .collate(text, found)
                                        .thenAccept(it -> section.add("collations", it))
                                    : CompletableFuture.allOf();
                              }));
        });
  }

  /** With more hits, a query counts as correct. A fraction is of the rows that pass the filters. */
  private CompletableFuture<Optional<Long>> mostHits(Parameters given, Collator collator) {
    double most = given.number(MAX_RESULTS).orElse(0.0);
    List<String> filters = given.all(given.has(MAX_RESULTS + ".fq") ? MAX_RESULTS + ".fq" : "fq");
    if (most > 0 && most == Math.rint(most)) {
      return completedFuture(Optional.of((long) most));
    }
    return most > 0 && !filters.isEmpty() && query.isPresent()
        ? collator.rowsPassing(filters).thenApply(rows -> Optional.of(Math.round(rows * most)))
        : completedFuture(Optional.empty());
  }

  /** The words that have corrections, in the order of the text. */
  private CompletableFuture<List<Misspelling>> check(
      SearchContext search, List<CheckerChoice.Task> tasks, SpellOptions options) {
    return Futures.inTurn(tasks, task -> check(search, task, options))
        .thenApply(
            lists -> {
              Map<List<Integer>, Misspelling> byPlace = new LinkedHashMap<>();
              for (Misspelling found : lists.stream().flatMap(List::stream).toList()) {
                byPlace.merge(
                    List.of(found.word().start(), found.word().end()),
                    found,
                    (first, second) -> first.mergedWith(second, options.count()));
              }
              return byPlace.values().stream()
                  .filter(found -> !found.corrections().isEmpty())
                  // A word that one of the query's fields has is correct.
                  .filter(found -> declared.isPresent() || options.checks(found.rows()))
                  .sorted(Comparator.comparingInt(found -> found.word().start()))
                  .toList();
            });
  }

  private static CompletableFuture<List<Misspelling>> check(
      SearchContext search, CheckerChoice.Task task, SpellOptions options) {
    // A search of its own, so that the joins of the user's query are not sent along.
    SearchContext own = new SearchContext(Parameters.NONE, search.scope(), search.maxNesting());
    if (task.checker() instanceof SpellChecker.Direct direct) {
      return new DirectChecker(own, direct, options).check(task.words());
    } else if (task.checker() instanceof SpellChecker.WordBreak breaks) {
      return new WordBreakChecker(own, breaks, options).check(task.words());
    } else if (task.checker() instanceof SpellChecker.WordList list) {
      return completedFuture(
          task.words().stream().map(new WordListChecker(list, options)::check).toList());
    }
    Suggester suggester = ((SpellChecker.Completion) task.checker()).suggester();
    SuggestionReader reader =
        SuggestionReader.within(
            search, options.onlyMorePopular() ? byWeight(suggester) : suggester);
    Comparator<Suggestion> order =
        Comparator.comparing(found -> options.onlyMorePopular() ? "" : found.term());
    return Futures.inTurn(
        task.words(),
        word ->
            reader
                .lookUp(word.term(), options.count())
                .thenApply(
                    found -> new Misspelling(word, 0, found.stream().sorted(order).toList())));
  }

  private static Suggester byWeight(Suggester suggester) {
    return suggester.lookup() instanceof Lookup.Prefix it
        ? new Suggester(
            new Lookup.Prefix(
                it.analyzers(), true, it.exactFirst(), it.separated(), it.fuzziness()),
            suggester.source(),
            suggester.fields())
        : suggester;
  }

  private static NamedList<Object> suggestions(List<Misspelling> misspellings, boolean extended) {
    NamedList<Object> byTerm = new NamedList<>();
    for (Misspelling found : misspellings) {
      QueryWord word = found.word();
      List<Object> corrections =
          found.corrections().stream()
              .filter(correction -> !correction.term().equals(word.term()))
              .map(correction -> extended ? withFrequency(correction) : correction.term())
              .collect(Collectors.toCollection(ArrayList::new));
      if (!corrections.isEmpty()) {
        NamedList<Object> entry = new SimpleOrderedMap<>();
        entry.add("numFound", corrections.size());
        entry.add("startOffset", word.start());
        entry.add("endOffset", word.end());
        if (extended) {
          entry.add("origFreq", asInteger(found.rows()));
        }
        entry.add("suggestion", corrections);
        byTerm.add(word.term(), entry);
      }
    }
    return byTerm;
  }

  private static Object withFrequency(Suggestion correction) {
    NamedList<Object> entry = new SimpleOrderedMap<>();
    entry.add("word", correction.term());
    entry.add("freq", asInteger(correction.weight()));
    return entry;
  }

  /** SolrJ casts frequencies to Integer. */
  private static int asInteger(long count) {
    return (int) Math.min(count, Integer.MAX_VALUE);
  }
}
