package dev.cqlgate.translator.lucene;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The query parsers that users may name, and what each of their local parameters holds. None makes
 * Solr access another collection, host or file. Whatever is not listed here is refused.
 */
enum QueryParser {
  LUCENE("q.op sow", Map.of("df", Content.FIELD)),
  MAXSCORE("q.op sow tie", Map.of("df", Content.FIELD)),
  TUPLE("q.op sow", Map.of("df", Content.FIELD)),
  DISMAX("q.op mm ps qs tie", Content.DISMAX_PARAMETERS),
  EDISMAX(
      "q.op sow mm mm.autoRelax ps ps2 ps3 qs tie lowercaseOperators stopwords",
      Content.DISMAX_PARAMETERS),
  COMPLEXPHRASE("q.op inOrder", Map.of("df", Content.FIELD)),
  SURROUND("maxBasicQueries", Map.of("df", Content.FIELD)),
  SIMPLE("q.op q.operators", Map.of("df", Content.FIELD, "qf", Content.FIELDS)),
  FIELD("op", Map.of("f", Content.FIELD)),
  TERM("", Map.of("f", Content.FIELD)),
  TERMS("separator method", Map.of("f", Content.FIELD)),
  PREFIX("", Map.of("f", Content.FIELD)),
  RAW("", Map.of("f", Content.FIELD)),
  GEOFILT("d score filter", Map.of("sfield", Content.FIELD, "pt", Content.SHAPE)),
  BBOX("d score filter", Map.of("sfield", Content.FIELD, "pt", Content.SHAPE)),
  FUNC("", Map.of("sfield", Content.FIELD, "pt", Content.SHAPE)),
  FRANGE("l u incl incu", Map.of("sfield", Content.FIELD, "pt", Content.SHAPE)),
  BOOST("", Map.of("b", Content.FUNCTION)),
  QUERY("", Map.of()),
  JOIN("fromIndex from to force score", Map.of()),
  BOOL(
      "mm",
      Map.of(
          "must", Content.QUERY,
          "must_not", Content.QUERY,
          "should", Content.QUERY,
          "filter", Content.QUERY));

  private static final Set<String> LOCAL_ONLY = Set.of("tag", "cache", "cost");

  /** What a parameter holds, and so how it must be checked. */
  enum Content {
    /** Names no field and holds no query. */
    PLAIN,
    /** A point or a shape, which may be well-known text. */
    SHAPE,
    FIELD,
    /** Fields with boosts, separated by whitespace. */
    FIELDS,

    /** The standard syntax, or local parameters and what follows them. */
    QUERY,
    FUNCTION,
    /** Functions with boosts, separated by whitespace. */
    FUNCTIONS;

    @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
    private static final Map<String, Content> DISMAX_PARAMETERS =
        Map.of(
            "df", FIELD,
            "qf", FIELDS,
            "pf", FIELDS,
            "pf2", FIELDS,
            "pf3", FIELDS,
            "uf", PLAIN,
            "bq", QUERY,
            "q.alt", QUERY,
            "bf", FUNCTIONS,
            "boost", FUNCTION);
  }

  @SuppressWarnings("ImmutableEnumChecker") // An immutable copy.
  private final Map<String, Content> parameters;

  QueryParser(String plainParameters, Map<String, Content> others) {
    Map<String, Content> all = new HashMap<>(others);
    Stream.of(("tag cache cost " + plainParameters).split(" "))
        .forEach(name -> all.put(name, Content.PLAIN));

    this.parameters = Map.copyOf(all);
  }

  static QueryParser named(String name) {
    for (QueryParser parser : values()) {
      if (parser.solrName().equals(name)) {
        return parser;
      }
    }
    throw new InvalidSearchException(
        "The query parser %s is not allowed. Use one of: %s"
            .formatted(
                InvalidSearchException.quote(name),
                Stream.of(values()).map(QueryParser::solrName).collect(Collectors.joining(", "))));
  }

  String solrName() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean takesBody() {
    return this != GEOFILT && this != BBOX && this != BOOL;
  }

  /** Whether it takes a parameter that only a search over HTTP can give it. */
  boolean takesOverHttp(String name) {
    return this == EDISMAX
        ? FieldAliases.isParameter(name)
        : name.equals("defType") && (this == BOOST || this == QUERY);
  }

  /** The parameters that it takes from the request where it has no local ones, as in Solr. */
  List<String> inherited() {
    return switch (this) {
      case LUCENE, MAXSCORE, TUPLE -> List.of("q.op", "sow");
      case COMPLEXPHRASE -> List.of("q.op");
      case GEOFILT, BBOX -> List.of("sfield", "pt", "d");
      case DISMAX, EDISMAX, SIMPLE, SURROUND ->
          parameters.keySet().stream().filter(name -> !LOCAL_ONLY.contains(name)).sorted().toList();
      default -> List.of();
    };
  }

  Content parameter(String name) {
    return Optional.ofNullable(parameters.get(name))
        .orElseThrow(
            () ->
                new InvalidSearchException(
                    "{!%s} takes no parameter %s. It takes: %s"
                        .formatted(
                            solrName(),
                            InvalidSearchException.quote(name),
                            parameters.keySet().stream()
                                .sorted()
                                .collect(Collectors.joining(", ")))));
  }
}
