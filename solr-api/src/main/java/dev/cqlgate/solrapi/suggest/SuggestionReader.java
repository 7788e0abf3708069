package dev.cqlgate.solrapi.suggest;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.schema.handler.Lookup;
import dev.cqlgate.schema.handler.Suggester;
import dev.cqlgate.solrapi.component.ConfigVersion;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Answers one suggester for one request.
 *
 * @param search a search of its own, so that the filters of the user's query do not apply
 */
public record SuggestionReader(SearchContext search, Suggester suggester) {

  /** The most suggestions for one text. Each of them can be a clause of a query. */
  public static final int MAX_COUNT = 500;

  /** A reader with a search of its own, within the scope of another. */
  public static SuggestionReader within(SearchContext outer, Suggester suggester) {
    if (suggester.source() instanceof Suggester.Values values
        && (values.hiddenKeys() || !values.hiddenTexts().isEmpty())) {
      ConfigVersion.requireCurrent(outer.scope().index(), "This suggester");
    }
    SearchContext own = new SearchContext(Parameters.NONE, outer.scope(), outer.maxNesting());
    // The outer search authorizes even where the answer needs no request to Solr.
    suggester.fields().forEach(outer.fields()::declared);
    return new SuggestionReader(own, suggester);
  }

  /**
   * Keeps to the rows whose context field matches a query. As in Solr, it may have no such field.
   */
  boolean filterByContext(String query) {
    Optional<String> field =
        suggester.source() instanceof Suggester.Values values
            ? values.contextField()
            : Optional.empty();
    field.ifPresent(
        name -> search.translation().addFilter(LuceneSyntax.escape(name) + ":(" + query + ")"));
    return field.isPresent();
  }

  /** With the options that the suggester declares. */
  public CompletableFuture<List<Suggestion>> lookUp(String typed, int count) {
    return lookUp(typed, count, Optional.empty(), Optional.empty());
  }

  CompletableFuture<List<Suggestion>> lookUp(
      String typed, int count, Optional<Boolean> allRequired, Optional<Boolean> highlight) {
    Suggester.Source source = suggester.source();
    if (suggester.lookup() instanceof Lookup.FreeText text) {
      return new ValueDictionary(search, (Suggester.Values) source).predict(text, typed, count);
    }
    EntryMatcher matcher =
        suggester.lookup() instanceof Lookup.Infix infix
            ? new InfixMatcher(
                infix,
                typed,
                allRequired.orElse(infix.allTermsRequired()),
                highlight.orElse(infix.highlight()))
            : new PrefixMatcher((Lookup.Prefix) suggester.lookup(), typed);
    if (matcher.isEmpty()) {
      return completedFuture(List.of());
    } else if (source instanceof Suggester.Terms terms) {
      return new TermDictionary(search, terms)
          .candidates(matcher, count)
          .thenApply(candidates -> matcher.best(candidates, count));
    } else if (source instanceof Suggester.Lines file) {
      return completedFuture(matcher.bestLines(file.lines(), count));
    }
    ValueDictionary values = new ValueDictionary(search, (Suggester.Values) source);
    return matcher instanceof InfixMatcher infix
        ? values.lookUp(infix, count)
        : values.lookUp((PrefixMatcher) matcher, count);
  }
}
