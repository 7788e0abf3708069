package dev.cqlgate.solrapi.suggest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.schema.handler.Lookup;
import dev.cqlgate.schema.handler.Suggester;
import dev.cqlgate.schema.handler.TermAnalyzer;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.types.DocumentFields;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Suggests the whole values of a field.
 *
 * @param search one whose main request has nothing but filters
 */
record ValueDictionary(SearchContext search, Suggester.Values source) {

  /** The most rows or keys that one lookup reads. */
  private static final int MAX_CANDIDATES = 2_000;

  /** Read beside those wanted where a pattern lets through keys that do not match. */
  private static final int SPARE_KEYS = 200;

  /** Rows are read again, this many times as many, if too few had all words in one value. */
  private static final int GROWTH = 10;

  private static final String WEIGHT = DocumentFields.PREFIX + "weight";

  private record Key(String text, long rows, long weight) {}

  /** Reads keys and not rows, since any number of rows may share a value. */
  CompletableFuture<List<Suggestion>> lookUp(PrefixMatcher matcher, int count) {
    SolrParameters request = request();
    request.add(
        "q",
        matcher
            .pattern()
            .map(regex -> source.keyField() + ":/" + regex + "/")
            .orElseGet(() -> startingWith(matcher.start(), request)));
    String order =
        matcher.isByWeight() && source.weight().isPresent() ? "weight desc" : "index asc";
    int limit = matcher.pattern().isPresent() ? count + SPARE_KEYS : 2 * count;
    List<Map<String, Object>> facets =
        List.of(
            keys(matcher.start(), order, limit),
            keys(matcher.form() + Lookup.Prefix.END_OF_FORM, order, SPARE_KEYS));
    return readKeys(request, facets)
        .thenCompose(
            lists -> {
              Map<String, String> keyOfValue = new HashMap<>();
              List<Suggestion> candidates = new ArrayList<>();
              for (Key key : lists.stream().flatMap(List::stream).toList()) {
                String value = Lookup.Prefix.valueOf(key.text);
                if (matcher.acceptsKey(key.text) && keyOfValue.put(value, key.text) == null) {
                  candidates.add(new Suggestion(value, key.weight, ""));
                }
              }
              return withPayloads(matcher.best(candidates, count), keyOfValue);
            });
  }

  CompletableFuture<List<Suggestion>> lookUp(InfixMatcher matcher, int count) {
    return readMatches(matcher, count, matcher.needed(count));
  }

  /** Prefers what follows more of the typed words. A weight is the number of rows. */
  CompletableFuture<List<Suggestion>> predict(Lookup.FreeText lookup, String typed, int count) {
    List<TermAnalyzer.Token> tokens = lookup.analyzers().query().tokens(typed);
    if (tokens.isEmpty()) {
      return completedFuture(List.of());
    }
    List<String> words = new ArrayList<>(tokens.stream().map(TermAnalyzer.Token::term).toList());
    boolean finished = tokens.get(tokens.size() - 1).end() < typed.length();
    if (finished && lookup.grams() > 1) {
      words.add("");
    }
    SolrParameters request = request();
    List<Map<String, Object>> facets = new ArrayList<>();
    int shortest = words.get(words.size() - 1).isEmpty() ? 2 : 1;
    String start = "";
    for (int length = Math.min(lookup.grams(), words.size()); length >= shortest; length--) {
      start = Lookup.FreeText.key(words.subList(words.size() - length, words.size()));
      facets.add(keys(start, "count desc", 2 * count));
    }
    return readKeys(request.add("q", startingWith(start, request)), facets)
        .thenApply(
            lists -> {
              Map<String, Suggestion> byLastWord = new LinkedHashMap<>();
              for (Key key : lists.stream().flatMap(List::stream).toList()) {
                List<String> run = Lookup.FreeText.termsOf(key.text);
                byLastWord.putIfAbsent(
                    run.get(run.size() - 1),
                    new Suggestion(String.join(lookup.separator(), run), key.rows, ""));
              }
              return byLastWord.values().stream().limit(count).toList();
            });
  }

  private CompletableFuture<List<Suggestion>> readMatches(
      InfixMatcher matcher, int count, long rows) {
    SolrParameters request = request();
    request.add("q", matcher.query(source.keyField(), request));
    return readRows(request, rows)
        .thenCompose(
            found -> {
              List<Suggestion> matches = new ArrayList<>();
              for (SolrDocument row : found) {
                long weight = asLong(row.getFirstValue(WEIGHT));
                valuesOf(row)
                    .filter(matcher::matchesValue)
                    .forEach(value -> matches.add(new Suggestion(value, weight, payloadOf(row))));
              }
              boolean hasMore = found.getNumFound() > rows && rows < MAX_CANDIDATES;
              return hasMore && matches.size() < matcher.needed(count)
                  ? readMatches(matcher, count, rows * GROWTH)
                  : completedFuture(matcher.best(matches, count));
            });
  }

  /** Gives each suggestion the payload of its heaviest row. */
  private CompletableFuture<List<Suggestion>> withPayloads(
      List<Suggestion> best, Map<String, String> keyOfValue) {
    if (source.payloadField().isEmpty()) {
      return completedFuture(best);
    }
    Map<String, String> wanted = new HashMap<>();
    best.forEach(entry -> wanted.put(entry.term(), requireNonNull(keyOfValue.get(entry.term()))));
    Map<String, String> payloads = new HashMap<>();
    return readPayloads(wanted, payloads)
        .thenApply(
            done ->
                best.stream()
                    .map(
                        it ->
                            new Suggestion(
                                it.term(), it.weight(), payloads.getOrDefault(it.term(), "")))
                    .toList());
  }

  /**
   * Reads the heaviest rows of some values. Where a few values fill the reply, it asks again for
   * the others.
   *
   * @param wanted the key of each value that has no payload yet
   */
  private CompletableFuture<Void> readPayloads(
      Map<String, String> wanted, Map<String, String> payloads) {
    if (wanted.isEmpty()) {
      return CompletableFuture.allOf();
    }
    SolrParameters request = request();
    StringBuilder any = new StringBuilder("{!bool");
    for (String key : wanted.values()) {
      String term = "{!raw f=%s v=%s}".formatted(source.keyField(), request.refer(key));
      any.append(" should=").append(request.refer(term));
    }
    return readRows(request.add("q", any + "}"), (long) wanted.size() * GROWTH)
        .thenCompose(
            rows -> {
              int before = wanted.size();
              for (SolrDocument row : rows) {
                valuesOf(row)
                    .filter(value -> wanted.remove(value) != null)
                    .forEach(value -> payloads.put(value, payloadOf(row)));
              }
              // A row may have changed since its key was read.
              return wanted.size() < before
                  ? readPayloads(wanted, payloads)
                  : CompletableFuture.allOf();
            });
  }

  /** The heaviest rows of a query, with their values, weights and payloads. */
  private CompletableFuture<SolrDocumentList> readRows(SolrParameters request, long rows) {
    request.add("rows", Math.min(rows, MAX_CANDIDATES)).add("sort", heaviestFirst());
    request.add("fl", source.valueField());
    source.weight().ifPresent(function -> request.add("fl", WEIGHT + ":" + function));
    source.payloadField().ifPresent(field -> request.add("fl", field));
    return search
        .send(SolrHandlers.SELECT, request)
        .thenApply(reply -> (SolrDocumentList) requireNonNull(reply.get("response")));
  }

  private Stream<String> valuesOf(SolrDocument row) {
    return requireNonNullElse(row.getFieldValues(source.valueField()), List.of()).stream()
        .map(Object::toString);
  }

  private CompletableFuture<List<List<Key>>> readKeys(
      SolrParameters request, List<Map<String, Object>> facets) {
    Map<String, Object> byName = new LinkedHashMap<>();
    facets.forEach(facet -> byName.put("f" + byName.size(), facet));
    request.add("rows", 0).add("json.facet", Utils.toJSONString(byName));
    return search
        .send(SolrHandlers.SELECT, request)
        .thenApply(
            reply ->
                byName.keySet().stream()
                    .map(name -> keysIn(reply.findRecursive("facets", name, "buckets")))
                    .toList());
  }

  private static List<Key> keysIn(@Nullable Object buckets) {
    return (buckets instanceof List<?> list ? list : List.of())
        .stream()
            .map(bucket -> (NamedList<?>) bucket)
            .map(
                it ->
                    new Key(
                        (String) it.get("val"), asLong(it.get("count")), asLong(it.get("weight"))))
            .toList();
  }

  private Map<String, Object> keys(String prefix, String order, int limit) {
    Map<String, Object> facet = new LinkedHashMap<>();
    facet.put("type", "terms");
    facet.put("field", source.keyField());
    facet.put("prefix", prefix);
    facet.put("sort", order);
    facet.put("limit", Math.min(limit, MAX_CANDIDATES));
    // Solr reads max(x) as an aggregate, and any function within it as a value of each row.
    source.weight().ifPresent(it -> facet.put("facet", Map.of("weight", "max(" + it + ")")));
    return facet;
  }

  /** A request with the filter for rows, and that for contexts. */
  private SolrParameters request() {
    return search.request().copy();
  }

  private String startingWith(String start, SolrParameters request) {
    return "{!prefix f=%s v=%s}".formatted(source.keyField(), request.refer(start));
  }

  /** Ties are in the order of indexing, as in Solr's suggesters. */
  private String heaviestFirst() {
    return source.weight().map(function -> function + " desc,").orElse("")
        + DocumentFields.VERSION
        + " asc";
  }

  private String payloadOf(SolrDocument row) {
    return source.payloadField().map(row::getFirstValue).map(Object::toString).orElse("");
  }

  private static long asLong(@Nullable Object number) {
    return number instanceof Number found ? found.longValue() : 0;
  }
}
