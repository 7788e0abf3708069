package dev.cqlgate.solrapi.request;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Solr's JSON Request API: the body, {@code json} and {@code json.*}, turned into the parameters
 * that they stand for. All facets end up in one {@code json.facet}.
 */
public final class JsonRequest {
  private static final String JSON = "json";
  private static final String FACET = "json.facet";
  private static final Set<String> OF_THE_FORMAT = Set.of("json.nl", "json.wrf");

  /** Merging a part copies all that the earlier ones gave. */
  private static final int MAX_PARTS = 250;

  private final Set<String> invariants;
  private final Map<String, List<String>> replaced = new LinkedHashMap<>();
  private final Map<String, List<String>> appended = new LinkedHashMap<>();
  private final Set<String> namedQueries = new HashSet<>();
  private long chars;

  private JsonRequest(Set<String> invariants) {
    this.invariants = invariants;
  }

  /**
   * All parameters of a search, with its macros expanded.
   *
   * @param declared adds the handler's defaults, appends and invariants
   * @param invariants the names of the last. Unlike in Solr, JSON cannot change their values.
   */
  public static Parameters parameters(
      ApiRequest request,
      UnaryOperator<Parameters> declared,
      Set<String> invariants,
      int maxNesting) {
    Parameters.checkLength(request.length());
    Parameters given = request.parameters();
    Optional<String> body =
        request.content().filter(any -> any.length() > 0).map(JsonRequest::text);
    if (body.isPresent()) {
      given = Parameters.of(JSON, body.get()).withAppended(given);
    }
    checkParts(given.all(JSON).size());
    for (String json : given.all(JSON)) {
      given = given.withDefaults(ownParameters(json, maxNesting));
    }
    Parameters all = Macros.expand(declared.apply(given));
    return all.names().stream().anyMatch(JsonRequest::isJson)
        ? new JsonRequest(invariants).convert(all, maxNesting)
        : all;
  }

  /** Refuses this many JSON texts, before they are merged. */
  public static void checkParts(int count) {
    if (count > MAX_PARTS) {
      throw new InvalidSearchException(
          "A search can have %s parameters json and json.*. Join them into one"
              .formatted(MAX_PARTS));
    }
  }

  private static boolean isJson(String name) {
    return name.equals(JSON) || (name.startsWith("json.") && !OF_THE_FORMAT.contains(name));
  }

  private static String text(Content body) {
    String text = UTF_8.decode(body.bytes().duplicate()).toString();
    if (!body.mediaType().endsWith("/json") && !text.stripLeading().startsWith("{")) {
      throw new InvalidSearchException(
          "The body of a search must be a form or JSON, not " + quote(body.type()));
    }
    return text;
  }

  /** The section {@code params}. It is read before macros are expanded, since they may use it. */
  private static Parameters ownParameters(String json, int maxNesting) {
    Optional<Object> read;
    try {
      read = json.contains("params") ? SolrJson.read(JSON, json, maxNesting) : Optional.empty();
    } catch (InvalidSearchException malformed) {
      // A macro may stand for a bare value. Any other mistake is reported after the expansion.
      read = SolrJson.read(JSON, json.replaceAll("\\$\\{[\\w.:-]*+}", "null"), maxNesting);
    }
    return read.map(value -> object("The JSON request", value).get("params"))
        .map(JsonRequest::section)
        .orElse(Parameters.NONE);
  }

  private static Parameters section(Object params) {
    Map<String, List<String>> values = new LinkedHashMap<>();
    object("\"params\"", params).forEach((name, value) -> values.put(name, texts(name, value)));
    return new Parameters(values);
  }

  private Parameters convert(Parameters all, int maxNesting) {
    Object json = Map.of();
    // The body comes first, so that parameters override it.
    List<String> names = new ArrayList<>(List.of(JSON));
    all.names().stream().filter(name -> isJson(name) && !name.equals(JSON)).forEach(names::add);
    checkParts(names.stream().mapToInt(name -> all.all(name).size()).sum());
    for (String name : names) {
      List<String> path = List.of(name.split("\\.", maxNesting));
      for (String text : all.all(name)) {
        Optional<Object> part = SolrJson.read(name, text, maxNesting);
        if (part.isPresent()) {
          json = SolrJson.merge(json, object("The JSON request", at(path, part.get())));
        }
      }
    }
    Map<String, Object> members = object("The JSON request", json);
    members.forEach(this::add);
    if (invariants.contains(FACET)) {
      replaced.put(FACET, all.all(FACET));
    }
    // What only macros could complete, or json.params gave, is not among the parameters yet.
    Parameters late = section(members.getOrDefault("params", Map.of()));
    return all.withDefaults(late)
        .without(JsonRequest::isJson)
        .withOverrides(new Parameters(replaced))
        .withAppended(new Parameters(appended))
        .knowing(namedQueries);
  }

  /** The value of {@code json.a.b} as the object that has it under a and b. */
  private static Object at(List<String> path, Object value) {
    Object nested = value;
    for (int i = path.size() - 1; i > 0; i--) {
      nested = Map.of(path.get(i), nested);
    }
    return nested;
  }

  private void add(String key, Object value) {
    switch (key) {
      case "query" -> {
        if (!(value instanceof String) && !invariants.contains("q")) {
          if (invariants.contains("defType")) {
            throw new InvalidSearchException(
                "This handler has a fixed defType, so \"query\" must be a text");
          }
          replace("defType", "lucene");
        }
        replace("q", QueryDsl.toQuery(value));
      }
      case "filter" -> append("fq", queries(value));
      case "fields" -> append("fl", texts(key, value));
      case "offset" -> replace("start", String.join(",", texts(key, value)));
      case "limit" -> replace("rows", String.join(",", texts(key, value)));
      case "sort" -> replace("sort", String.join(",", texts(key, value)));
      case "facet" -> replace(FACET, SolrJson.write(value));
      case "queries" ->
          object("\"queries\"", value)
              .forEach(
                  (name, query) -> {
                    namedQueries.add(name);
                    append(name, queries(query));
                  });
      case "params" -> {}
      default ->
          throw new InvalidSearchException(
              ("Unknown key %s in the JSON request. It takes query, filter, offset, limit, fields,"
                      + " sort, facet and queries, and any other parameter inside \"params\"")
                  .formatted(quote(key)));
    }
  }

  private List<String> queries(Object value) {
    List<String> queries = new ArrayList<>();
    for (Object item : SolrJson.items(value)) {
      String query = QueryDsl.toQuery(item);
      chars += query.length();
      Parameters.checkLength(chars);
      queries.add(query);
    }
    return queries;
  }

  private void replace(String name, String value) {
    if (!invariants.contains(name)) {
      replaced.put(name, List.of(value));
    }
  }

  /** More filters only narrow what an invariant one allows, so they hold, as in Solr. */
  private void append(String name, List<String> values) {
    if (!invariants.contains(name) || name.equals("fq")) {
      appended.computeIfAbsent(name, absent -> new ArrayList<>()).addAll(values);
    }
  }

  private static List<String> texts(String key, Object value) {
    List<String> texts = new ArrayList<>();
    for (Object item : SolrJson.items(value)) {
      if (item == null) {
        throw new InvalidSearchException("The list %s cannot hold null".formatted(quote(key)));
      }
      texts.add(
          item instanceof Map || item instanceof List ? SolrJson.write(item) : item.toString());
    }
    return texts;
  }

  /** The members of an object that are not null. */
  private static Map<String, Object> object(String what, Object value) {
    if (!(value instanceof Map<?, ?> members)) {
      throw new InvalidSearchException(
          "%s must be an object, not %s".formatted(what, quote(SolrJson.write(value))));
    }
    Map<String, Object> present = new LinkedHashMap<>();
    members.forEach(
        (name, member) -> {
          if (member != null) {
            present.put(String.valueOf(name), member);
          }
        });
    return present;
  }
}
