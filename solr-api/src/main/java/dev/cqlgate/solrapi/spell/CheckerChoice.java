package dev.cqlgate.solrapi.spell;

import static java.util.Objects.requireNonNull;

import dev.cqlgate.schema.handler.DeclaredComponent;
import dev.cqlgate.schema.handler.SpellChecker;
import dev.cqlgate.schema.handler.TermAnalyzer;
import dev.cqlgate.solrapi.component.ConfigVersion;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.suggest.DictionaryChoice;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Decides which checkers a request uses, and which words each of them gets. */
record CheckerChoice(SearchContext search, String text, boolean isQuery) {

  static final String DICTIONARY = "spellcheck.dictionary";

  /** Each word has its similar terms listed and counted. */
  private static final int MAX_WORDS = 20;

  private static final int MAX_FIELDS = 10;
  private static final int MAX_TEXT_CHARS = 10_000;

  /** A checker with its words. */
  record Task(SpellChecker checker, List<QueryWord> words) {}

  List<Task> declared(DeclaredComponent.SpellCheck component) {
    List<Task> tasks = new ArrayList<>();
    for (String name : DictionaryChoice.names(search.parameters(), DICTIONARY)) {
      SpellChecker checker =
          DictionaryChoice.require(component.checkers(), name, "spellchecker", DICTIONARY);
      tasks.add(task(checker, words(), isQuery ? component.queryAnalyzer() : checker.analyzer()));
    }
    return tasks;
  }

  /** Checks each word in the field that it searches, or else in the fields of qf or df. */
  List<Task> byFields() {
    Map<String, SpellChecker.Direct> checkers = search.schema().handlers().fieldCheckers();
    List<String> defaults = defaultFields();
    Map<String, List<QueryWord>> byField = new LinkedHashMap<>();
    for (QueryWord word : words()) {
      List<String> fields = word.field().map(List::of).orElse(defaults);
      if (word.field().isEmpty() && fields.stream().noneMatch(checkers::containsKey)) {
        throw noChecker();
      }
      fields.stream()
          .filter(checkers::containsKey)
          .forEach(field -> byField.computeIfAbsent(field, absent -> new ArrayList<>()).add(word));
    }
    List<Task> tasks = new ArrayList<>();
    byField.forEach(
        (field, words) -> {
          SpellChecker checker = requireNonNull(checkers.get(field));
          tasks.add(task(checker, words, checker.analyzer()));
        });
    return limited(tasks, MAX_FIELDS, "fields");
  }

  private List<String> defaultFields() {
    Parameters given = search.parameters();
    if (given.has(DICTIONARY) && !given.all(DICTIONARY).equals(List.of("default"))) {
      throw noChecker();
    } else if (given.has("qf")) {
      return given.all("qf").stream()
          .flatMap(list -> Stream.of(list.strip().split("\\s+", -1)))
          .map(boosted -> boosted.replaceFirst("\\^.*", ""))
          .distinct()
          .toList();
    }
    Optional<String> field = given.text("df").or(() -> search.schema().config().defaultField());
    return field.isPresent() || isQuery
        ? field.stream().toList()
        : given.text("q").map(QueryWords::of).orElse(List.of()).stream()
            .flatMap(word -> word.field().stream())
            .distinct()
            .toList();
  }

  private List<QueryWord> words() {
    if (text.length() > MAX_TEXT_CHARS) {
      search.scope().warn("spellcheck skips a text of more than " + MAX_TEXT_CHARS + " characters");
      return List.of();
    }
    return isQuery
        ? QueryWords.of(text)
        : List.of(new QueryWord(text, 0, text.length(), Optional.empty(), ""));
  }

  private Task task(SpellChecker checker, List<QueryWord> words, TermAnalyzer analyzer) {
    checker.fields().forEach(search.fields()::declared);
    if (checker instanceof SpellChecker.Direct) {
      ConfigVersion.requireCurrent(search.scope().index(), "Spell checking");
    }
    return new Task(checker, limited(QueryWords.analyzed(words, analyzer), MAX_WORDS, "words"));
  }

  private <T> List<T> limited(List<T> all, int most, String what) {
    if (all.size() > most) {
      search.scope().warn("spellcheck checks only the first " + most + " " + what);
    }
    return all.subList(0, Math.min(most, all.size()));
  }

  private InvalidSearchException noChecker() {
    return new InvalidSearchException(
        ("spellcheck has no dictionary for this request. Name a text field in q, qf or df, or"
                + " declare one: ALTER SEARCH INDEX CONFIG ON %s ADD searchComponent[@name='spellcheck',"
                + " @class='solr.SpellCheckComponent'] WITH $${\"spellchecker\": [{\"name\": \"default\"},"
                + " {\"field\": \"FIELD\"}]}$$, and RELOAD the index")
            .formatted(search.table().id().asCql()));
  }
}
