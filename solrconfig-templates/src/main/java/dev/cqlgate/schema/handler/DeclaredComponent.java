package dev.cqlgate.schema.handler;

import java.util.List;
import java.util.Map;

/** A {@code <searchComponent>}. */
public sealed interface DeclaredComponent {

  /** The components of a search handler that names none, in Solr's order. */
  List<String> STANDARD =
      List.of(
          "query",
          "facet",
          "facet_module",
          "mlt",
          "highlight",
          "stats",
          "expand",
          "terms",
          "debug");

  /** The dictionary that has no name, and that a request gets if it names none. */
  String DEFAULT_DICTIONARY = "default";

  /** An instance of the standard component of this name. */
  record Standard(String name) implements DeclaredComponent {}

  /** A SuggestComponent. */
  record Suggest(Dictionaries<Suggester> suggesters) implements DeclaredComponent {}

  /**
   * A SpellCheckComponent.
   *
   * @param queryAnalyzer analyzes each word of {@code q}
   */
  record SpellCheck(Dictionaries<SpellChecker> checkers, TermAnalyzer queryAnalyzer)
      implements DeclaredComponent {}

  /**
   * The dictionaries of a component, by name.
   *
   * @param problems for each of the others, why it cannot be used, as a clause
   */
  record Dictionaries<T>(Map<String, T> usable, Map<String, String> problems) {}
}
