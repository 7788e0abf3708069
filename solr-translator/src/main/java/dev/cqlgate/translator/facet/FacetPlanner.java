package dev.cqlgate.translator.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.LocalParameters;
import dev.cqlgate.translator.lucene.LocalParameters.Parameter;
import dev.cqlgate.translator.lucene.QueryLiterals;
import dev.cqlgate.translator.lucene.QueryRewriter;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.DateMath;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.QueryScanner;
import dev.cqlgate.types.CustomTypes;
import dev.cqlgate.types.FieldKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks the classic facets of one search, and puts them in Solr's terms. Not thread-safe. */
public final class FacetPlanner {
  private static final String KEY = "key";
  private static final String TERMS = "terms";

  /** Each level is a nested call in Solr. */
  private static final int MAX_PIVOT_FIELDS = 32;

  /** Each facet has its own copy of the options that are given for all. */
  private static final int MAX_OPTION_CHARS = 2 << 20;

  private static final int CHARS_PER_OPTION = 40;

  private static final Pattern TERM = Pattern.compile("(?s)(?:[^,\\\\]++|\\\\.)++");

  private final FacetSyntax syntax;
  private final FieldResolver fields;
  private final QueryRewriter queries;
  private final SolrParameters request;
  private final FacetOptions options;
  private final List<Facet> facets = new ArrayList<>();
  private long optionChars;

  /**
   * Plans all facets.
   *
   * @param given the facets and their options, by the names that the user wrote
   * @param request the one that {@code queries} adds to
   */
  public static List<Facet> plan(
      Map<String, List<String>> given,
      FacetSyntax syntax,
      FieldResolver fields,
      QueryRewriter queries,
      SolrParameters request) {
    FacetPlanner planner = new FacetPlanner(given, syntax, fields, queries, request);
    for (FacetKind kind :
        syntax == FacetSyntax.CQL ? FacetKind.IN_CQL : List.of(FacetKind.values())) {
      Stream.of(kind.key(), kind.parameter())
          .flatMap(name -> given.getOrDefault(name, List.of()).stream())
          .distinct()
          .forEach(written -> planner.add(kind, written));
    }
    planner.options.checkFieldNames(planner.facets.stream().map(Facet::label).toList());
    return List.copyOf(planner.facets);
  }

  /** Whether a parameter of a request over HTTP asks for a facet, or is one of their options. */
  public static boolean accepts(String parameter) {
    return Stream.of(FacetKind.values()).anyMatch(kind -> kind.parameter().equals(parameter))
        || FacetOptions.isParameter(parameter);
  }

  /**
   * The Solr field that a range facet divides.
   *
   * @param otherwise what to use for a field of another type
   */
  public static SolrField rangeField(IndexField field, FieldResolver fields, String otherwise) {
    if (fields.valueType(field).equals(CustomTypes.DATE_RANGE)) {
      // A date range counts in every bucket that it touches.
      return FieldResolver.require(field, FieldRole.LUCENE, "range facets");
    }
    if (!field.kind().isNumeric() && field.kind() != FieldKind.OTHER) {
      throw new InvalidSearchException(
          "A range facet needs fixed-size numbers or dates, and %s holds neither. Use %s"
              .formatted(quote(field.name()), otherwise));
    }
    return FieldResolver.require(field, FieldRole.RANGE, "range facets");
  }

  /** The Solr field that a heatmap counts. */
  public static SolrField heatmapField(IndexField field) {
    if (field.kind() != FieldKind.SHAPE) {
      throw new InvalidSearchException(
          "A heatmap needs a spatial field with a prefix tree, and %s is none"
              .formatted(quote(field.name())));
    }
    return FieldResolver.require(field, FieldRole.LUCENE, "heatmaps");
  }

  /** The items of a list in which a backslash escapes the next character. */
  static List<String> splitTerms(String list) {
    return TERM.matcher(list)
        .results()
        .map(term -> term.group().replaceAll("(?s)\\\\(.)", "$1"))
        .toList();
  }

  private FacetPlanner(
      Map<String, List<String>> given,
      FacetSyntax syntax,
      FieldResolver fields,
      QueryRewriter queries,
      SolrParameters request) {
    this.syntax = syntax;
    this.fields = fields;
    this.queries = queries;
    this.request = request;
    this.options = new FacetOptions(given, syntax, fields, queries);
  }

  private void add(FacetKind kind, String written) {
    facets.add(kind == FacetKind.QUERY ? ofQuery(written) : ofFields(kind, written));
  }

  /** A few local parameters belong to the facet, and all others to the query. */
  private Facet ofQuery(String written) {
    QueryScanner text = new QueryScanner(written.stripLeading());
    LocalParameters local = queries.localParameters(text);
    String[] own = ownParameters(FacetKind.QUERY).toArray(String[]::new);
    String query = local.without(own) + text.rest();
    boolean matchesNothing = query.isBlank() && syntax == FacetSyntax.HTTP;
    return new Facet(
        FacetKind.QUERY,
        nextKey(),
        local.first(KEY).orElse(written),
        List.of(),
        queries.reference(matchesNothing ? LuceneSyntax.NO_ROWS : query),
        passedOn(FacetKind.QUERY, local),
        1);
  }

  private Facet ofFields(FacetKind kind, String written) {
    QueryScanner text = new QueryScanner(written.strip());
    LocalParameters local = queries.localParameters(text);
    boolean inLocal = syntax == FacetSyntax.HTTP && text.restIsBlank();
    String subject = (inLocal ? local.first("v").orElse("") : text.rest()).strip();
    String label = local.first(KEY).orElse(subject);
    String[] names = kind == FacetKind.PIVOT ? subject.split(",", -1) : new String[] {subject};
    if (names.length > MAX_PIVOT_FIELDS) {
      throw new InvalidSearchException("A pivot can have " + MAX_PIVOT_FIELDS + " fields");
    }
    Map<String, List<String>> localOptions = localOptions(kind, local, inLocal);
    Map<String, String> passedOn = passedOn(kind, local);
    List<Facet.Field> used = new ArrayList<>();
    for (String name : names) {
      IndexField field = fields.declared(name.strip());
      String solrName = solrField(kind, field).name();
      Map<String, List<String>> all = options.of(kind, field, label, localOptions);
      passedOn.computeIfPresent(TERMS, (any, list) -> countOnly(field, splitTerms(list), all));
      countOptions(solrName, all);
      used.add(new Facet.Field(field.name(), solrName, all));
    }
    String solrNames = used.stream().map(Facet.Field::solrName).collect(Collectors.joining(","));
    boolean pivot = kind == FacetKind.PIVOT;
    return new Facet(
        kind,
        // Solr takes a pivot's key for its fields when it adapts their limits to the shards.
        pivot ? solrNames + "," + nextKey() : nextKey(),
        label,
        List.copyOf(used),
        pivot ? solrNames.replace("\\", "\\\\") : solrNames,
        passedOn,
        fixedBuckets(kind, subject, used.get(0).options()));
  }

  private void countOptions(String solrField, Map<String, List<String>> all) {
    // Solr gets the field's name with each value.
    optionChars +=
        all.values().stream()
            .flatMap(List::stream)
            .mapToLong(value -> CHARS_PER_OPTION + solrField.length() + value.length())
            .sum();
    if (optionChars > MAX_OPTION_CHARS) {
      throw new InvalidSearchException(
          "The options of the facets have over %s characters, counted for each facet that they apply to. Ask for fewer facets"
              .formatted(MAX_OPTION_CHARS));
    }
  }

  private String nextKey() {
    return "k" + facets.size();
  }

  /** The local parameters that are neither options nor those of a query. */
  private List<String> ownParameters(FacetKind kind) {
    if (syntax == FacetSyntax.CQL) {
      return List.of(KEY, "ex");
    }
    return switch (kind) {
      case FIELD -> List.of(KEY, "ex", "tag", TERMS);
      case PIVOT -> List.of(KEY, "ex", "tag", "stats", "query", "range");
      case QUERY, DATE, RANGE, INTERVAL, HEATMAP -> List.of(KEY, "ex", "tag");
    };
  }

  private Map<String, String> passedOn(FacetKind kind, LocalParameters local) {
    Map<String, String> values = new TreeMap<>();
    for (String name : ownParameters(kind)) {
      local.first(name).ifPresent(value -> values.put(name, value));
    }
    values.remove(KEY);
    return values;
  }

  private Map<String, List<String>> localOptions(
      FacetKind kind, LocalParameters local, boolean hasSubject) {
    Map<String, List<String>> given = new TreeMap<>();
    for (Parameter parameter : local.parameters()) {
      String name = parameter.name();
      if (name.equals(LocalParameters.TYPE)) {
        throw new InvalidSearchException(
            "A facet on a field takes no query parser such as " + quote(parameter.value()));
      }
      if (!ownParameters(kind).contains(name) && !(hasSubject && name.equals("v"))) {
        given.computeIfAbsent(name, absent -> new ArrayList<>()).add(parameter.literal());
      }
    }
    return given;
  }

  /** Writes the list of {@code terms}, and sets the options so that shards give all its values. */
  private String countOnly(IndexField field, List<String> terms, Map<String, List<String>> all) {
    syntax.checkBuckets(field.name(), terms.size());
    all.keySet().retainAll(Set.of("sort"));
    all.put("limit", List.of(Integer.toString(Math.max(1, terms.size()))));
    return terms.stream()
        .map(term -> term(field, term).replace("\\", "\\\\").replace(",", "\\,"))
        .collect(Collectors.joining(","));
  }

  private String term(IndexField field, String typed) {
    return switch (field.kind()) {
      case VARINT, DECIMAL -> typed;
      case UUID -> typed.toLowerCase(Locale.ROOT);
      default -> QueryLiterals.inOrder(field, fields, typed);
    };
  }

  private long fixedBuckets(FacetKind kind, String subject, Map<String, List<String>> all) {
    if (kind == FacetKind.INTERVAL) {
      return required(kind, subject, "set", all).size();
    }
    if (kind.inSolr() != FacetKind.RANGE) {
      return 0;
    }
    String end = required(kind, subject, "end", all).get(0);
    return BucketLimits.checkRange(
        subject,
        required(kind, subject, "start", all).get(0),
        end,
        required(kind, subject, "gap", all).get(0),
        DateMath.of(request),
        syntax.name(kind.key() + ".gap"));
  }

  private List<String> required(
      FacetKind kind, String subject, String option, Map<String, List<String>> all) {
    List<String> values = all.get(kind.inSolr().key() + "." + option);
    if (values == null) {
      throw new InvalidSearchException(
          "The %s facet on %s needs %s"
              .formatted(kind.key(), quote(subject), syntax.name(kind.key() + "." + option)));
    }
    return values;
  }

  private SolrField solrField(FacetKind kind, IndexField field) {
    return switch (kind) {
      case FIELD, PIVOT -> FieldResolver.require(field, FieldRole.FACET, "facets");
      case DATE, RANGE ->
          rangeField(
              field,
              fields,
              syntax == FacetSyntax.CQL ? "an \"interval\" facet" : "facet.interval");
      case INTERVAL -> FieldResolver.require(field, FieldRole.RANGE, "interval facets");
      case HEATMAP, QUERY -> heatmapField(field);
    };
  }
}
