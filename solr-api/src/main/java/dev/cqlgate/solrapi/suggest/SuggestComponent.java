package dev.cqlgate.solrapi.suggest;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.handler.DeclaredComponent;
import dev.cqlgate.schema.handler.Suggester;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** Solr's SuggestComponent. */
public record SuggestComponent(DeclaredComponent.Suggest declared) implements Component {

  private static final String DICTIONARY = "suggest.dictionary";

  /** Each word of the text is a clause of a query, and each letter a state of an automaton. */
  private static final int MAX_TYPED_CHARS = 500;

  private static final Set<String> PARAMETERS =
      Set.of(
          "q",
          "suggest",
          "suggest.allTermsRequired",
          "suggest.build",
          "suggest.buildAll",
          "suggest.cfq",
          "suggest.count",
          DICTIONARY,
          "suggest.highlight",
          "suggest.onlyMorePopular",
          "suggest.q",
          "suggest.reload",
          "suggest.reloadAll");

  @Override
  public boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    Parameters given = search.parameters();
    if (!given.isOn("suggest")) {
      return Optional.empty();
    }
    Optional<String> command = DictionaryChoice.command(given, "suggest");
    Optional<String> typed = given.text("suggest.q").or(() -> given.text("q"));
    if (typed.filter(text -> text.length() > MAX_TYPED_CHARS).isPresent()) {
      throw Parameters.wrongValue(
          "suggest.q", "at most " + MAX_TYPED_CHARS + " characters", typed.get());
    }
    Map<String, Supplier<CompletableFuture<List<Suggestion>>>> lookups = new TreeMap<>();
    if (typed.isPresent() || command.filter(name -> name.endsWith("All")).isEmpty()) {
      for (String name : DictionaryChoice.names(given, DICTIONARY)) {
        Suggester suggester =
            DictionaryChoice.require(declared.suggesters(), name, "suggester", DICTIONARY);
        typed.ifPresent(text -> lookups.put(name, lookup(search, suggester, text)));
      }
    }
    return Optional.of(
        (solr, reply) -> {
          command.ifPresent(name -> reply.add("command", name));
          NamedList<Object> section = new SimpleOrderedMap<>();
          typed.ifPresent(any -> reply.add("suggest", section));
          return Futures.inTurn(
                  List.copyOf(lookups.entrySet()),
                  each ->
                      each.getValue()
                          .get()
                          .thenAccept(
                              found ->
                                  section.add(each.getKey(), result(typed.orElseThrow(), found))))
              .thenAccept(done -> {});
        });
  }

  private static Supplier<CompletableFuture<List<Suggestion>>> lookup(
      SearchContext search, Suggester suggester, String typed) {
    Parameters given = search.parameters();
    int count = DictionaryChoice.count(given, "suggest.count", 1, 1, SuggestionReader.MAX_COUNT);
    SuggestionReader reader = SuggestionReader.within(search, suggester);
    Optional<String> context = given.text("suggest.cfq").filter(query -> !query.isBlank());
    if (context.isPresent() && !reader.filterByContext(context.get())) {
      search.scope().warn("suggest.cfq does not apply to a suggester without a contextField");
    }
    Optional<Boolean> allRequired = given.flag("suggest.allTermsRequired");
    // Solr does not highlight suggestions that it has filtered.
    Optional<Boolean> highlight =
        given.flag("suggest.highlight").or(() -> context.map(any -> false));
    return () -> reader.lookUp(typed, count, allRequired, highlight);
  }

  private static NamedList<Object> result(String typed, List<Suggestion> found) {
    List<NamedList<Object>> entries = new ArrayList<>();
    for (Suggestion suggestion : found) {
      NamedList<Object> entry = new SimpleOrderedMap<>();
      entry.add("term", suggestion.term());
      entry.add("weight", suggestion.weight());
      entry.add("payload", suggestion.payload());
      entries.add(entry);
    }
    NamedList<Object> body = new SimpleOrderedMap<>();
    body.add("numFound", entries.size());
    body.add("suggestions", entries);
    NamedList<Object> byText = new SimpleOrderedMap<>();
    byText.add(typed, body);
    return byText;
  }
}
