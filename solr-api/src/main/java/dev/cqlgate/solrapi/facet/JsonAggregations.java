package dev.cqlgate.solrapi.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.facet.FacetShape;
import dev.cqlgate.translator.lucene.LocalParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.QueryScanner;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.FieldKind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks the aggregations of JSON facets, such as {@code avg(price)}, and writes them afresh. */
record JsonAggregations(SearchContext search) {
  private static final List<String> NAMES =
      List.of(
          ("avg count countvals hll max min missing percentile relatedness stddev sum sumsq unique"
                  + " variance")
              .split(" "));
  private static final Pattern CALL = Pattern.compile("(?s)(\\w+)\\s*+(?:\\((.*)\\))?");
  private static final Pattern REFERENCE = Pattern.compile("\\$([\\p{L}\\p{N}_.]+)");
  private static final Pattern NUMBER = Pattern.compile("[-+.0-9eE]+");
  private static final int NUMBER_BYTES = 48;
  private static final int SKETCH_BYTES = 1_500;

  JsonFacet.Aggregation read(String label, JsonOptions given) {
    String written = given.text("func").orElseThrow(() -> given.missing("func")).strip();
    Matcher call = CALL.matcher(written);
    if (call.matches() && call.group(1).equals("agg") && call.group(2) != null) {
      call = CALL.matcher(call.group(2).strip());
    }
    if (!call.matches() || !NAMES.contains(call.group(1))) {
      throw given.error(
          "is %s, which is no aggregation. Use one of %s"
              .formatted(quote(written), String.join(", ", NAMES)));
    }
    String name = call.group(1);
    String arguments = call.group(2) == null ? "" : call.group(2).strip();
    JsonFacet.Aggregation aggregation =
        switch (name) {
          case "count" -> count(label, arguments, given);
          case "min", "max" -> extreme(label, name, resolved(arguments));
          case "missing", "countvals" -> plain(label, name + "(" + counted(arguments) + ")");
          case "unique", "hll" -> distinct(label, name, resolved(arguments));
          case "percentile" -> percentile(label, arguments, given);
          case "relatedness" -> relatedness(label, arguments, given);
          default -> plain(label, name + "(" + numbers(name, arguments) + ")");
        };
    given.requireKnown();
    return aggregation;
  }

  private static JsonFacet.Aggregation count(String label, String arguments, JsonOptions given) {
    if (!arguments.isEmpty()) {
      throw given.error("can be count(), or countvals(FIELD) for the values of a field");
    }
    return plain(label, "count()");
  }

  private JsonFacet.Aggregation extreme(String label, String name, String argument) {
    Optional<ValueField> field =
        field(argument)
            .map(
                own ->
                    own.as(FieldRole.EXACT).isPresent()
                        ? ValueField.of(own)
                        : ValueField.ofTerms(own));
    return new JsonFacet.Aggregation(
        label,
        name + "(" + argument(field, argument) + ")",
        List.of(new FacetShape.Statistic(FacetShape.COUNT_BYTES)),
        field,
        Optional.empty());
  }

  private JsonFacet.Aggregation distinct(String label, String name, String argument) {
    ValueField field = ValueField.ofTerms(search.fields().declared(unquoted(argument)));
    // To count the distinct texts of a bucket, Solr takes a bit for each text in the index.
    Optional<String> bitSet =
        Optional.of(field.solrName())
            .filter(any -> name.equals("unique") && !field.field().kind().isNumeric());
    return new JsonFacet.Aggregation(
        label,
        name + "(" + LuceneSyntax.quote(field.solrName()) + ")",
        List.of(new FacetShape.Statistic(NUMBER_BYTES)),
        Optional.empty(),
        Optional.of(new FacetShape.Statistic(bitSet.isPresent() ? 0 : SKETCH_BYTES, bitSet)));
  }

  private JsonFacet.Aggregation percentile(String label, String arguments, JsonOptions given) {
    Deque<String> percentages = new ArrayDeque<>();
    int end = arguments.length();
    for (int comma = arguments.lastIndexOf(',');
        comma > 0;
        comma = arguments.lastIndexOf(',', end - 1)) {
      String last = resolved(arguments.substring(comma + 1, end).strip());
      if (!NUMBER.matcher(last).matches()) {
        break;
      }
      percentages.addFirst(StatsChoice.percentage("percentile", last));
      end = comma;
    }
    if (percentages.isEmpty()) {
      throw given.error("needs a percentage, as in percentile(price,50)");
    }
    String values = numbers("percentile", arguments.substring(0, end).strip());
    return withSketch(
        label,
        "percentile(" + values + "," + String.join(",", percentages) + ")",
        NUMBER_BYTES * percentages.size());
  }

  private JsonFacet.Aggregation relatedness(String label, String arguments, JsonOptions given) {
    QueryScanner text = new QueryScanner(arguments);
    String foreground = rowsOf(text);
    text.expect(",");
    String background = rowsOf(text);
    if (!text.atEnd()) {
      throw text.syntaxError("relatedness takes two queries");
    }
    search.lookBeyondConditions();
    Map<String, Object> request = new LinkedHashMap<>();
    request.put("type", "func");
    request.put("func", "relatedness(" + foreground + "," + background + ")");
    given.number("min_popularity").ifPresent(min -> request.put("min_popularity", min));
    given.flag("sweep_collection").ifPresent(on -> request.put("sweep_collection", on));
    return withSketch(label, request, FacetShape.OBJECT_BYTES);
  }

  /** Reads {@code $name} or local parameters. Solr counts their query in all its documents. */
  private String rowsOf(QueryScanner text) {
    text.skipWhitespace();
    int start = text.position();
    if (text.acceptMatch(REFERENCE).isEmpty()
        && LocalParameters.read(text).parameters().isEmpty()) {
      throw text.syntaxError("expected a query as $name or {!v='...'}");
    }
    String query = search.queries().reference(resolved(text.since(start)));
    text.skipWhitespace();
    return search
        .request()
        .refer("{!lucene v='+" + DocumentFields.LIVE_FILTER + " +{!query v=" + query + "}'}");
  }

  /** An argument whose values must be numbers. */
  private String numbers(String aggregation, String written) {
    String argument = resolved(written);
    Optional<ValueField> field = field(argument).map(ValueField::ofTerms);
    FieldKind kind = field.map(own -> own.field().kind()).orElse(FieldKind.DOUBLE);
    if (!kind.isNumeric() && kind != FieldKind.OTHER) {
      throw field.orElseThrow().cannotCompute(aggregation);
    }
    return argument(field, argument);
  }

  /** An argument whose values are only counted. */
  private String counted(String written) {
    String argument = resolved(written);
    return argument(field(argument).map(ValueField::ofTerms), argument);
  }

  /** Solr reads every value of a field only where the argument is its bare name. */
  private String argument(Optional<ValueField> field, String function) {
    return field
        .map(ValueField::solrName)
        .map(name -> FieldNames.isPlain(name) ? name : "field(" + LuceneSyntax.quote(name) + ")")
        .orElseGet(() -> search.queries().function(function));
  }

  private Optional<IndexField> field(String argument) {
    boolean isName = argument.indexOf('(') < 0 && search.fields().find(argument).isPresent();
    return isName ? Optional.of(search.fields().declared(argument)) : Optional.empty();
  }

  /** The value of the parameter that a text such as {@code $name} refers to, or else the text. */
  private String resolved(String text) {
    Matcher reference = REFERENCE.matcher(text);
    return reference.matches()
        ? search.queries().userParameters().referredTo(reference.group(1)).get(0).strip()
        : text;
  }

  private static String unquoted(String argument) {
    QueryScanner text = new QueryScanner(argument);
    String content = text.atQuote() ? text.parameterString() : argument;
    return text.atEnd() ? content : argument;
  }

  private static JsonFacet.Aggregation plain(String label, String request) {
    return new JsonFacet.Aggregation(
        label,
        request,
        List.of(new FacetShape.Statistic(NUMBER_BYTES)),
        Optional.empty(),
        Optional.empty());
  }

  private static JsonFacet.Aggregation withSketch(String label, Object request, int resultBytes) {
    return new JsonFacet.Aggregation(
        label,
        request,
        List.of(new FacetShape.Statistic(resultBytes)),
        Optional.empty(),
        Optional.of(new FacetShape.Statistic(SKETCH_BYTES)));
  }
}
