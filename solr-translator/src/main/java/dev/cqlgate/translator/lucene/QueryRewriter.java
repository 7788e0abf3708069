package dev.cqlgate.translator.lucene;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.LocalParameters.Parameter;
import dev.cqlgate.translator.pattern.PatternBudget;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.QueryScanner;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a user's query for Solr, checking every parser, parameter and field in it at any depth.
 * One instance serves one execution, on the thread that binds the plan.
 */
public final class QueryRewriter {

  private static final int MAX_REFERENCES = 32;

  private final FieldResolver fields;
  private final JoinWriter joins;
  private final SolrParameters request;
  private final int maxNesting;
  private final PatternBudget budget;
  private final FieldTerms terms;
  private final UserParameters given;
  private final TupleWriter tuples;
  private Optional<UniqueKeyWriter> keys = Optional.empty();
  private int referencesLeft;
  private int depth;
  private int dependencies;

  public QueryRewriter(
      FieldResolver fields,
      JoinWriter joins,
      SolrParameters request,
      UserParameters given,
      int maxNesting) {
    this(fields, joins, request, given, maxNesting, new PatternBudget(), 0);
  }

  QueryRewriter(
      FieldResolver fields,
      JoinWriter joins,
      SolrParameters request,
      UserParameters given,
      int maxNesting,
      PatternBudget budget,
      int depth) {
    this.fields = fields;
    this.joins = joins;
    this.budget = budget;
    this.depth = depth;
    this.request = request;
    this.maxNesting = maxNesting;
    this.terms = new FieldTerms(fields, budget);
    this.given = given;
    this.tuples = new TupleWriter(this, fields);
  }

  /** Lets queries name {@code _uniqueKey}. */
  public void allowUniqueKey(UniqueKeyWriter writer) {
    keys = Optional.of(writer);
  }

  /** Present if the name is that of the key, and queries may use it. */
  Optional<UniqueKeyWriter> uniqueKey(@Nullable String name) {
    return keys.filter(any -> UniqueKeyWriter.FIELD.equals(name));
  }

  /** The parameters that {@code $name} refers to. */
  public UserParameters userParameters() {
    return given;
  }

  /**
   * Reads the local parameters at a text's position, if any are there, with references resolved.
   */
  public LocalParameters localParameters(QueryScanner text) {
    return LocalParameters.read(text).resolve(given);
  }

  /** Rewrites a function, such as {@code sum(price,$fee)}. */
  public String function(String written) {
    return function(written, 0);
  }

  /** Rewrites the main query. Queries rewritten after it may refer to it as {@code $q}. */
  public String mainQuery(String written) {
    String query = query(written);
    referencesLeft = MAX_REFERENCES;
    return query;
  }

  /**
   * Allows one use of {@code $q}. Uses are limited, because Solr parses the main query again for
   * each, and would recurse forever on one inside the main query.
   */
  String mainReference() {
    if (referencesLeft-- <= 0) {
      throw new InvalidSearchException(
          "$q cannot stand in q itself, nor more than "
              + MAX_REFERENCES
              + " times elsewhere. Write the query in its place");
    }
    dependencies++;
    return "$q";
  }

  /** How many joins and uses of {@code $q} it has rewritten so far. */
  public int dependencies() {
    return dependencies;
  }

  /**
   * Rewrites a whole query. One with a join stays out of Solr's filter cache, which is bounded by
   * entries and would keep the join's list of partitions as a key.
   */
  public String query(String written) {
    int before = dependencies;
    String query = query(written, null);
    return dependencies == before || joins.isEmpty()
        ? query
        : request.withParser(query).replaceFirst("^\\{!\\w+", "$0 cache=false");
  }

  /** Rewrites a query into a new request parameter, and returns a reference to that. */
  public String reference(String written) {
    return reference(written, 0);
  }

  /** Gives Solr the {@code sfield} and {@code pt} of the request, which geodist falls back on. */
  boolean addSpatialDefaults() {
    Optional<String> field =
        given.defaultOf("sfield").map(fields::searchable).map(IndexField::solrName);
    Optional<String> point = given.defaultOf("pt").map(QueryLiterals::shape);
    field.ifPresent(name -> request.addOnce("sfield", List.of(name)));
    point.ifPresent(text -> request.addOnce("pt", List.of(text)));
    return field.isPresent() && point.isPresent();
  }

  /** Like {@link #reference(String)}, for a query nested {@code levels} deep inside a function. */
  String reference(String written, int levels) {
    return request.refer(deeper(levels, () -> query(written)));
  }

  /** Rewrites a query as one clause of another, whose field it inherits. */
  String embedded(String written, @Nullable String field, int levels) {
    return "_query_:"
        + LuceneSyntax.quote(request.withParser(deeper(levels, () -> query(written, field))));
  }

  /** Rewrites a function, such as {@code recip(ms(NOW,added),3.16e-11,1,1)}. */
  String function(String written, int levels) {
    if (given.isPresent() && written.startsWith(LocalParameters.START)) {
      return reference(LocalParameters.withDefaultType(written, QueryParser.FUNC), levels);
    }
    return deeper(levels, () -> new FunctionRewriter(written, fields, this, maxNesting).entire());
  }

  List<Clause> parse(String written, boolean lowercaseOperators) {
    return LuceneParser.parse(written, depth - 1, maxNesting, lowercaseOperators);
  }

  /**
   * Wraps rewritten clauses for the standard parser, which replaces the parser that the user named.
   */
  String asStandard(ParserCall call, String clauses) {
    return "{!lucene"
        + parameters(call.only("tag", "cache", "cost", "q.op"))
        + " v="
        + refer(clauses)
        + "}";
  }

  /**
   * Writes the local parameters, each after a space, with their field names and queries rewritten.
   */
  String parameters(ParserCall call) {
    StringBuilder written = new StringBuilder();
    for (Parameter parameter : call.local().parameters()) {
      String value = content(call.parser().parameter(parameter.name()), parameter.literal());
      written.append(' ').append(parameter.name()).append('=').append(value);
    }
    return written.toString();
  }

  String refer(String text) {
    return request.refer(text);
  }

  /**
   * Runs a rewrite at a greater depth. Enclosing groups and functions count toward a query's depth;
   * otherwise their limits would multiply.
   */
  private String deeper(int levels, Supplier<String> writing) {
    depth += levels;
    String written = writing.get();
    depth -= levels;
    return written;
  }

  private String query(String written, @Nullable String field) {
    if (++depth > maxNesting) {
      throw new QueryScanner(written)
          .syntaxError("it is nested more than " + maxNesting + " levels deep");
    }
    String query = rewrite(written, field);
    depth--;
    return query;
  }

  private String rewrite(String written, @Nullable String field) {
    QueryScanner text = new QueryScanner(written.stripLeading());
    if (!text.startsWith(LocalParameters.START)) {
      return clauses(written, field);
    }
    LocalParameters local = localParameters(text);
    QueryParser parser = QueryParser.named(local.first(LocalParameters.TYPE).orElse("lucene"));
    Optional<String> value = local.first(LocalParameters.VALUE);
    String rest = text.rest();
    boolean complete = value.isPresent() || !parser.takesBody();
    if (complete && !rest.isBlank() && " \t\n\r^".indexOf(text.peek()) < 0) {
      throw text.syntaxError("the query is complete before this text");
    }
    // Text after a complete query is read as further clauses. Solr would silently ignore it.
    if (complete ? !rest.isBlank() : parser == QueryParser.TUPLE && rest.contains(" {!tuple}")) {
      return clauses(written, field);
    }
    checkParameters(parser, local);
    return write(
        ParserCall.of(parser, local, value.orElse(rest), field, given)
            .without(LocalParameters.TYPE, LocalParameters.VALUE));
  }

  private void checkParameters(QueryParser parser, LocalParameters local) {
    for (Parameter parameter : local.parameters()) {
      String value = parameter.literal();
      if (parameter.name().equals(LocalParameters.TYPE)) {
        if (QueryParser.named(value) != parser) {
          throw new InvalidSearchException("Local parameters can name only one query parser");
        }
      } else if (!parameter.name().equals(LocalParameters.VALUE)
          && !(given.isPresent() && parser.takesOverHttp(parameter.name()))) {
        parser.parameter(parameter.name());
      }
    }
  }

  private String write(ParserCall call) {
    return switch (call.parser()) {
      case TUPLE -> tuples.write(call, this::clauses);
      case LUCENE, MAXSCORE -> withBody(call, refer(clauses(call)));
      case COMPLEXPHRASE -> asStandard(call, clauses(call));
      case DISMAX, EDISMAX -> new DismaxWriter(this, fields, terms, call, maxNesting).write();
      case SIMPLE -> asStandard(call, new SimpleWriter(fields, terms, call, maxNesting).write());
      case SURROUND ->
          withBody(call, refer(new SurroundWriter(fields, budget, call, maxNesting).write()));
      case FIELD, TERM, TERMS, PREFIX, RAW -> new FieldParsers(this, fields, terms, call).write();
      case FRANGE ->
          new FieldParsers(this, fields, terms, call)
              .rangeOfField()
              .orElseGet(() -> withBody(call, refer(function(call.body(), 0))));
      case FUNC -> withBody(call, refer(function(call.body(), 0)));
      case BOOST, QUERY ->
          withBody(call.without("defType"), refer(query(call.nestedQuery(), call.defaultField())));
      case JOIN -> join(call);
      case GEOFILT, BBOX, BOOL -> {
        if (!call.body().isBlank()) {
          throw new InvalidSearchException(
              "{!" + call.parser().solrName() + "} takes no parameter 'v'");
        }
        yield "{!" + call.parser().solrName() + parameters(call) + "}";
      }
    };
  }

  private String join(ParserCall call) {
    if (tuples.isOpen()) {
      throw new InvalidSearchException(
          "{!join} cannot stand inside {!tuple}. Write +{!tuple v='...'} +{!join ... v='...'}");
    }
    dependencies++;
    return joins.write(call, parameters(call.only("tag", "cost")), given, budget, depth);
  }

  private String withBody(ParserCall call, String value) {
    return "{!" + call.parser().solrName() + parameters(call) + " v=" + value + "}";
  }

  private String clauses(String written, @Nullable String field) {
    ParserCall call =
        ParserCall.of(QueryParser.LUCENE, LocalParameters.NONE, written, field, given);
    String clauses = clauses(call);
    return call.local().parameters().isEmpty() || clauses.equals(LuceneSyntax.ALL_ROWS)
        ? clauses
        : withBody(call, refer(clauses));
  }

  private String clauses(ParserCall call) {
    return new ClauseWriter(this, fields, terms, call).write();
  }

  /** Rewrites the value of a local parameter. */
  private String content(QueryParser.Content kind, String value) {
    return switch (kind) {
      case PLAIN -> LuceneSyntax.quote(value);
      case SHAPE -> LuceneSyntax.quote(QueryLiterals.shape(value));
      case FIELD -> LuceneSyntax.quote(fields.searchable(value).solrName());
      case FIELDS ->
          LuceneSyntax.quote(eachBoosted(value, name -> fields.searchable(name).solrName()));
      case QUERY -> refer(query(value));
      case FUNCTION -> refer(function(value, 0));
      case FUNCTIONS -> refer(eachBoosted(value, each -> function(each, 0)));
    };
  }

  private static String eachBoosted(String list, UnaryOperator<String> rewrite) {
    return ParserCall.Boosted.listOf(list).stream()
        .map(item -> rewrite.apply(item.name()) + item.suffix())
        .collect(Collectors.joining(" "));
  }
}
