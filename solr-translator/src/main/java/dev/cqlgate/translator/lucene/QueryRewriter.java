package dev.cqlgate.translator.lucene;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.CellTerms;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.translator.lucene.LocalParameters.Parameter;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.Lucene;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes a user's query afresh for Solr, with every parser, parameter and field in it checked,
 * however deeply it is nested. One instance serves one search.
 */
public final class QueryRewriter {

  private static final int MOST_REFERENCES = 32;
  private static final String CHILDREN = DocumentFields.CHILD + ":true";

  private final Fields fields;
  private final SolrParameters request;
  private final int maxNesting;
  private final FieldTerms terms;
  private int referencesLeft;
  private int depth;
  private boolean inTuple;

  public QueryRewriter(Fields fields, SolrParameters request, int maxNesting) {
    this.fields = fields;
    this.request = request;
    this.maxNesting = maxNesting;
    this.terms = new FieldTerms(fields);
  }

  /** The search's own query, to which the others may then refer. */
  public String mainQuery(String written) {
    String query = query(written);
    referencesLeft = MOST_REFERENCES;
    return query;
  }

  /** Solr parses the main query anew for each {@code $q}, and without end for one inside it. */
  String mainReference() {
    if (referencesLeft-- <= 0) {
      throw new InvalidSearchException(
          "$q cannot stand in q itself, nor more than "
              + MOST_REFERENCES
              + " times elsewhere. Write the query in its place");
    }
    return "$q";
  }

  public String query(String written) {
    return query(written, null);
  }

  /** The name of a new parameter that holds the query. */
  public String reference(String written) {
    return reference(written, 0);
  }

  /** The same for a query that lies so many levels inside a function. */
  String reference(String written, int levels) {
    return request.refer(deeper(levels, () -> query(written)));
  }

  /** A query as one clause of another, whose field it inherits. */
  String embedded(String written, @Nullable String field, int levels) {
    return "_query_:"
        + Lucene.quote(request.withParser(deeper(levels, () -> query(written, field))));
  }

  /** A function's text, such as {@code recip(ms(NOW,added),3.16e-11,1,1)}. */
  String function(String written, int levels) {
    return deeper(levels, () -> new FunctionRewriter(written, fields, this, maxNesting).entire());
  }

  List<Clause> parse(String written, boolean lowercaseOperators) {
    return LuceneParser.parse(written, depth - 1, maxNesting, lowercaseOperators);
  }

  /** Finished clauses in the place of another parser's query. */
  String asStandard(ParserCall call, String clauses) {
    return "{!lucene"
        + parameters(call.only("tag", "cache", "cost", "q.op"))
        + " v="
        + refer(clauses)
        + "}";
  }

  /**
   * The local parameters, each after a blank, with the names and queries in them written afresh.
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

  Fields fields() {
    return fields;
  }

  FieldTerms terms() {
    return terms;
  }

  int maxNesting() {
    return maxNesting;
  }

  /** Groups and functions around a query count toward its depth, or their limits would multiply. */
  private String deeper(int levels, Supplier<String> writing) {
    depth += levels;
    String written = writing.get();
    depth -= levels;
    return written;
  }

  private String query(String written, @Nullable String field) {
    if (++depth > maxNesting) {
      throw new QueryText(written).fault("it is nested more than " + maxNesting + " levels deep");
    }
    String query = rewrite(written, field);
    depth--;
    return query;
  }

  private String rewrite(String written, @Nullable String field) {
    QueryText text = new QueryText(written.stripLeading());
    if (!text.startsWith(LocalParameters.START)) {
      return clauses(written, field);
    }
    LocalParameters local = LocalParameters.read(text);
    QueryParser parser = QueryParser.named(local.first(LocalParameters.TYPE).orElse("lucene"));
    Optional<String> value = local.first(LocalParameters.VALUE);
    String rest = text.rest();
    boolean complete = value.isPresent() || !parser.takesBody();
    if (complete && !rest.isBlank() && " \t\n\r^".indexOf(text.peek()) < 0) {
      throw text.fault("the query is complete before this text");
    }
    // Solr would drop what follows a complete query without a word. It is meant as more clauses.
    if (complete ? !rest.isBlank() : parser == QueryParser.TUPLE && rest.contains(" {!tuple}")) {
      return clauses(written, field);
    }
    checkParameters(parser, local);
    ParserCall call =
        new ParserCall(parser, local, value.orElse(rest), local.first("df").orElse(field));
    return write(call.without(LocalParameters.TYPE, LocalParameters.VALUE));
  }

  private static void checkParameters(QueryParser parser, LocalParameters local) {
    for (Parameter parameter : local.parameters()) {
      String value = parameter.literal();
      if (parameter.name().equals(LocalParameters.TYPE)) {
        if (QueryParser.named(value) != parser) {
          throw new InvalidSearchException("Local parameters can name only one query parser");
        }
      } else if (!parameter.name().equals(LocalParameters.VALUE)) {
        parser.parameter(parameter.name());
      }
    }
  }

  private String write(ParserCall call) {
    return switch (call.parser()) {
      case TUPLE -> tuple(call);
      case LUCENE, MAXSCORE -> withBody(call, refer(new ClauseWriter(this, call).write()));
      case COMPLEXPHRASE -> asStandard(call, new ClauseWriter(this, call).write());
      case DISMAX, EDISMAX -> new DismaxWriter(this, call).write();
      case SIMPLE -> asStandard(call, new SimpleWriter(this, call).write());
      case SURROUND -> withBody(call, refer(new SurroundWriter(this, call).write()));
      case FIELD, TERM, TERMS, PREFIX, RAW -> new FieldParsers(this, call).write();
      case FRANGE ->
          new FieldParsers(this, call)
              .rangeOfField()
              .orElseGet(() -> withBody(call, refer(function(call.body(), 0))));
      case FUNC -> withBody(call, refer(function(call.body(), 0)));
      case BOOST, QUERY -> withBody(call, refer(query(call.body(), call.defaultField())));
      case GEOFILT, BBOX, BOOL -> {
        if (!call.body().isBlank()) {
          throw new InvalidSearchException(
              "{!" + call.parser().solrName() + "} takes no parameter 'v'");
        }
        yield "{!" + call.parser().solrName() + parameters(call) + "}";
      }
    };
  }

  private String withBody(ParserCall call, String value) {
    return "{!" + call.parser().solrName() + parameters(call) + " v=" + value + "}";
  }

  private String clauses(String written, @Nullable String field) {
    return new ClauseWriter(
            this, new ParserCall(QueryParser.LUCENE, LocalParameters.NONE, written, field))
        .write();
  }

  /** A parameter's value as it stands after the equals sign. */
  private String content(QueryParser.Content kind, String value) {
    return switch (kind) {
      case PLAIN -> Lucene.quote(value);
      case SHAPE -> Lucene.quote(Literals.shape(value));
      case FIELD -> Lucene.quote(fields.searchable(value).solrName());
      case FIELDS -> Lucene.quote(eachBoosted(value, name -> fields.searchable(name).solrName()));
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

  /** Each tuple is a child document of its row, so all conditions must hold in one child. */
  private String tuple(ParserCall call) {
    boolean outermost = !inTuple;
    int usedBefore = fields.used().size();
    inTuple = true;
    String conditions = new ClauseWriter(this, call).write();
    inTuple = !outermost;
    List<IndexField> members = List.copyOf(fields.used().subList(usedBefore, fields.used().size()));
    String parameters = parameters(call);
    Optional<Column> column = commonColumn(members, call.body());
    if (!outermost || column.isEmpty()) {
      return "{!lucene" + parameters + " v=" + request.refer(conditions) + "}";
    }
    String ofColumn = Lucene.term(DocumentFields.CELLS, CellTerms.notNull(column.get()));
    String children = Lucene.allOf(List.of(CHILDREN, ofColumn, "(" + conditions + ")"));
    String inner = "{!lucene" + parameters + " v=" + request.refer(children) + "}";
    return "{!parent%s which=\"*:* -%s\" v=%s}"
        .formatted(parameters, CHILDREN, request.refer(inner));
  }

  /**
   * The column whose tuples must meet all the conditions. Rows hold their members' values too,
   * which is enough where a single condition on a member stands among others.
   */
  private Optional<Column> commonColumn(List<IndexField> used, String body) {
    List<Column> owners =
        used.stream()
            .flatMap(field -> field.origin().stream())
            .flatMap(origin -> ValuePath.resolve(fields.table(), origin).stream())
            .filter(path -> !path.name().equals(path.column().name()))
            .map(ValuePath::column)
            .toList();
    long different = owners.stream().distinct().count();
    if (different == 1 && owners.size() == used.size()) {
      return Optional.of(owners.get(0));
    }
    if (different < owners.size()) {
      throw new InvalidSearchException(
          ("The conditions in {!tuple} must all be on members of one column, unlike those in %s."
                  + " Write +{!tuple v='...'} +other:value")
              .formatted(quote(body)));
    }
    return Optional.empty();
  }
}
