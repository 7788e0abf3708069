package dev.cqlgate.solrapi.terms;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.pattern.JavaRegex;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;
import org.apache.solr.common.util.StrUtils;

/** Lists the terms of fields, whatever the query. */
public final class TermsComponent implements Component {
  private static final Set<String> PARAMETERS =
      Set.of(
          "terms",
          "terms.fl",
          "terms.prefix",
          "terms.regex",
          "terms.regex.flag",
          "terms.lower",
          "terms.lower.incl",
          "terms.upper",
          "terms.upper.incl",
          "terms.limit",
          "terms.mincount",
          "terms.maxcount",
          "terms.sort",
          "terms.list",
          "terms.stats",
          "terms.ttf",
          "terms.raw");

  private static final int MAX_FIELDS = 64;
  private static final int MAX_LISTED_TERMS = 10_000;

  @Override
  public boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    Parameters given = search.parameters();
    if (!given.isOn("terms")) {
      return Optional.empty();
    }
    List<String> names = given.all("terms.fl").stream().distinct().toList();
    if (names.size() > MAX_FIELDS) {
      throw new InvalidSearchException("terms.fl can name at most " + MAX_FIELDS + " fields");
    }
    Optional<JavaRegex> regex = TermFilter.regexOf(given);
    List<Supplier<CompletableFuture<NamedList<Object>>>> readers =
        names.stream()
            .map(name -> reader(search, TermField.require(search.fields().declared(name)), regex))
            .toList();
    boolean withStatistics = given.isOn("terms.stats") && !names.isEmpty();
    return Optional.of(
        (solr, reply) ->
            Futures.inTurn(readers, Supplier::get)
                .thenCompose(
                    lists -> {
                      NamedList<Object> byField = new SimpleOrderedMap<>();
                      names.forEach(name -> byField.add(name, lists.get(byField.size())));
                      reply.add("terms", byField);
                      return withStatistics
                          ? addStatistics(search, reply)
                          : CompletableFuture.allOf();
                    }));
  }

  private static Supplier<CompletableFuture<NamedList<Object>>> reader(
      SearchContext search, TermField field, Optional<JavaRegex> regex) {
    Parameters given = search.parameters();
    if (given.isOn("terms.raw") && !field.hasTexts()) {
      search.scope().warn("terms.raw has no effect: terms are always in their readable form");
    }
    boolean withOccurrences = given.isOn("terms.ttf");
    Supplier<CompletableFuture<Map<String, Long>>> terms = terms(search, field, regex);
    return () ->
        terms
            .get()
            .thenCompose(
                rows ->
                    withOccurrences
                        ? new TermOccurrences(search, field)
                            .of(rows)
                            .thenApply(occurrences -> statistics(rows, occurrences))
                        : completedFuture(counts(rows)));
  }

  private static Supplier<CompletableFuture<Map<String, Long>>> terms(
      SearchContext search, TermField field, Optional<JavaRegex> regex) {
    Parameters given = search.parameters();
    TermLister reader = new TermLister(search);
    Optional<String> list = given.text("terms.list");
    if (list.isPresent()) {
      List<String> listed = StrUtils.splitSmart(list.get(), ",", true);
      if (listed.size() > MAX_LISTED_TERMS) {
        throw new InvalidSearchException("terms.list can have " + MAX_LISTED_TERMS + " terms");
      }
      List<String> terms =
          listed.stream().map(term -> field.term("terms.list", term.trim())).sorted().toList();
      return () -> reader.lookUp(field, terms);
    }
    TermFilter filter = new TermFilter(field, given, regex);
    String sort = given.text("terms.sort").orElse("count");
    if (!sort.equals("count") && !sort.equals("index")) {
      throw Parameters.wrongValue("terms.sort", "count or index", sort);
    }
    int limit = given.integer("terms.limit", Integer.MIN_VALUE).orElse(10);
    return () -> reader.list(field, filter, sort, limit < 0 ? Integer.MAX_VALUE : limit);
  }

  /** Counts as Solr gives them: integers where they fit. */
  public static NamedList<Object> counts(Map<String, Long> rows) {
    NamedList<Object> counts = new NamedList<>();
    rows.forEach((term, count) -> counts.add(term, narrowed(count)));
    return counts;
  }

  public static Number narrowed(long count) {
    if (count < Integer.MAX_VALUE) {
      return (int) count;
    }
    return count;
  }

  private static NamedList<Object> statistics(
      Map<String, Long> rows, Map<String, Long> occurrences) {
    NamedList<Object> terms = new NamedList<>();
    rows.forEach(
        (term, count) -> {
          NamedList<Object> statistics = new SimpleOrderedMap<>();
          statistics.add("df", count);
          statistics.add("ttf", occurrences.getOrDefault(term, count));
          terms.add(term, statistics);
        });
    return terms;
  }

  private static CompletableFuture<Void> addStatistics(
      SearchContext search, NamedList<Object> reply) {
    return new RowCounter(search)
        .total()
        .thenAccept(
            rows -> {
              NamedList<Object> statistics = new SimpleOrderedMap<>();
              statistics.add("numDocs", rows);
              reply.add("indexstats", statistics);
            });
  }
}
