package dev.cqlgate.translator.lucene;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.LocalParameters.Parameter;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One use of a query parser, with its local parameters and its text.
 *
 * @param defaultField the field of {@code df}, or of the clause around this query
 */
record ParserCall(
    QueryParser parser, LocalParameters local, String body, @Nullable String defaultField) {
  private static final Pattern BOOSTED = Pattern.compile("(.+?)((?:[~^][0-9.]{1,100}){0,2})");
  private static final Pattern WHITESPACE = Pattern.compile("\\s+");

  /** An item of a list such as {@code title^2 body}. */
  record Boosted(String name, String suffix) {
    static List<Boosted> listOf(String list) {
      return WHITESPACE
          .splitAsStream(list)
          .map(BOOSTED::matcher)
          .filter(Matcher::matches)
          .map(item -> new Boosted(item.group(1), item.group(2)))
          .toList();
    }
  }

  /**
   * A field in which terms without a field are searched, and its boost such as {@code ^2}, if any.
   */
  record QueryField(IndexField field, String boost) {}

  /**
   * A call with the defaults that the request has for its parser.
   *
   * @param field the field of the clause around the query
   */
  static ParserCall of(
      QueryParser parser,
      LocalParameters local,
      String body,
      @Nullable String field,
      UserParameters given) {
    String defaultField = local.first("df").orElse(field);
    if (!given.isPresent()) {
      return new ParserCall(parser, local, body, defaultField);
    }
    List<Parameter> all = new ArrayList<>(local.parameters());
    for (String name : parser.inherited()) {
      if (!local.has(name)) {
        given.defaults(name).forEach(value -> all.add(new Parameter(name, value, false)));
      }
    }
    // An empty value only turns the request's default off.
    all.removeIf(each -> each.value().isBlank() && parser.inherited().contains(each.name()));
    if (all.stream().anyMatch(each -> each.name().equals("qf"))) {
      // It is not searched then, and a handler's defaults often name one that does not exist.
      all.removeIf(each -> each.name().equals("df"));
    }
    return new ParserCall(
        parser,
        new LocalParameters(List.copyOf(all)),
        body,
        defaultField == null ? given.defaultOf("df").orElse(null) : defaultField);
  }

  /** The body as a query, for a parser that wraps another. */
  String nestedQuery() {
    return local.first("defType").map(type -> LocalParameters.forParser(type, body)).orElse(body);
  }

  /** Whether a flag is on. It is unless it is given as false, off or no. */
  boolean isOn(String flag) {
    return local.first(flag).filter(value -> value.matches("(?i)false|off|no")).isEmpty();
  }

  /** The items of every parameter of this name. */
  List<Boosted> items(String name) {
    return local.parameters().stream()
        .filter(parameter -> parameter.name().equals(name))
        .flatMap(parameter -> Boosted.listOf(parameter.literal()).stream())
        .toList();
  }

  List<QueryField> queryFields(FieldResolver fields) {
    if (!items("qf").isEmpty()) {
      return items("qf").stream()
          .map(item -> new QueryField(fields.searchable(item.name), item.suffix))
          .toList();
    }
    Optional<String> named = local.first("df");
    if (named.isEmpty() && !fields.hasDefaultField()) {
      throw new InvalidSearchException(
          "{!%1$s} needs the fields to search, as in {!%1$s qf='title body'}, or an index with a defaultQueryField"
              .formatted(parser.solrName()));
    }
    return List.of(
        new QueryField(named.map(fields::searchable).orElseGet(fields::defaultField), ""));
  }

  boolean requiresAllTerms(FieldResolver fields) {
    return local.first("q.op").orElse(fields.defaultOperator()).equals("AND");
  }

  ParserCall only(String... names) {
    return keeping(parameter -> List.of(names).contains(parameter.name()));
  }

  ParserCall without(String... names) {
    return keeping(parameter -> !List.of(names).contains(parameter.name()));
  }

  private ParserCall keeping(Predicate<Parameter> kept) {
    return new ParserCall(
        parser,
        new LocalParameters(local.parameters().stream().filter(kept).toList()),
        body,
        defaultField);
  }
}
