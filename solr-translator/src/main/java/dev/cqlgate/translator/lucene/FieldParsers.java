package dev.cqlgate.translator.lucene;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.pattern.CaseVariants;
import dev.cqlgate.translator.pattern.Wildcard;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.FieldKind;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The query parsers that take values for one field: field, term, terms, prefix, raw and frange. */
final class FieldParsers {
  private static final Pattern LONE_FIELD =
      Pattern.compile("\\s*+(?:field\\(\\s*+['\"]?([^'\"(),]++)['\"]?\\s*+\\)|([^\\s(),]++))\\s*+");

  /**
   * Kinds whose bounds must be normalized. A function query does not know their notation or, for
   * some, their order.
   */
  private static final Set<FieldKind> NORMALIZED_KINDS =
      Set.of(
          FieldKind.DECIMAL,
          FieldKind.VARINT,
          FieldKind.DATE,
          FieldKind.TIMESTAMP,
          FieldKind.TIME,
          FieldKind.UUID,
          FieldKind.INET,
          FieldKind.BLOB,
          FieldKind.LOWER_CASE_STRING);

  private final QueryRewriter queries;
  private final FieldResolver fields;
  private final FieldTerms terms;
  private final ParserCall call;

  FieldParsers(QueryRewriter queries, FieldResolver fields, FieldTerms terms, ParserCall call) {
    this.queries = queries;
    this.fields = fields;
    this.terms = terms;
    this.call = call;
  }

  /** Writes the query of a parser whose parameter {@code f} names the field. */
  String write() {
    String missing =
        "{!" + call.parser().solrName() + "} needs the parameter f, which names a field";
    String name = call.local().first("f").orElseThrow(() -> new InvalidSearchException(missing));
    Optional<UniqueKeyWriter> key = queries.uniqueKey(name);
    if (key.isPresent()) {
      return queries.asStandard(call, key.get().anyOf(keys()));
    }
    IndexField field = fields.searchable(name);
    String body = call.body();
    return switch (call.parser()) {
      case RAW -> withValue(field.solrName(), body);
      case PREFIX -> asClause(field, new Clause.Glob(Wildcard.prefix(body)));
      case TERMS -> terms(field);
      default -> {
        if (QueryLiterals.isNumberAsText(field) || field.kind() == FieldKind.LOWER_CASE_STRING) {
          yield asClause(field, new Clause.Text(body, true));
        }
        yield withValue(
            field.solrName(),
            call.parser() == QueryParser.TERM
                ? term(field, body)
                : QueryLiterals.term(field, body));
      }
    };
  }

  /**
   * Writes frange as a range query, if its function is just a field whose bounds must be
   * normalized.
   */
  Optional<String> rangeOfField() {
    Matcher lone = LONE_FIELD.matcher(call.body());
    if (!lone.matches()) {
      return Optional.empty();
    }
    String name = Objects.requireNonNullElse(lone.group(1), lone.group(2)).strip();
    Clause.Range range =
        new Clause.Range(
            call.local().first("l").orElse(null),
            call.isOn("incl"),
            call.local().first("u").orElse(null),
            call.isOn("incu"));
    return fields
        .find(name)
        .filter(field -> NORMALIZED_KINDS.contains(field.kind()))
        .map(field -> asClause(fields.use(field), range));
  }

  private List<String> keys() {
    if (call.parser() == QueryParser.PREFIX) {
      throw UniqueKeyWriter.wholeKeysOnly();
    }
    return call.parser() == QueryParser.TERMS
        ? values().filter(key -> !key.isEmpty()).toList()
        : List.of(call.body());
  }

  private String separator() {
    return call.local().first("separator").orElse(",");
  }

  private Stream<String> values() {
    String separator = separator();
    return Stream.of(
        call.body().split(separator.isBlank() ? "\\s+" : Pattern.quote(separator), -1));
  }

  private String terms(IndexField field) {
    Stream<String> values = values();
    if (QueryLiterals.isNumberAsText(field)) {
      String ordered = FieldResolver.ordered(field).name();
      String joined =
          values
              .filter(value -> !value.isEmpty())
              .map(value -> QueryLiterals.inOrder(field, fields, value))
              .collect(Collectors.joining(","));
      return new FieldParsers(queries, fields, terms, call.without("separator"))
          .withValue(ordered, joined);
    }
    return withValue(
        field.solrName(),
        values
            .flatMap(
                value ->
                    field.kind() == FieldKind.LOWER_CASE_STRING
                        ? CaseVariants.of(value).stream()
                        : Stream.of(value))
            .map(value -> value.isEmpty() ? value : term(field, value))
            .collect(Collectors.joining(separator())));
  }

  /** One term, which is normalized but neither split nor stemmed. */
  private static String term(IndexField field, String typed) {
    return field.kind() == FieldKind.WORDS
        ? field.luceneAnalysis().orElseThrow().normalize(typed)
        : QueryLiterals.term(field, typed);
  }

  private String withValue(String solrName, String value) {
    return "{!%s%s f=%s v=%s}"
        .formatted(
            call.parser().solrName(),
            queries.parameters(call.without("f")),
            LuceneSyntax.quote(solrName),
            LuceneSyntax.quote(value));
  }

  private String asClause(IndexField field, Clause.Body body) {
    return queries.asStandard(call, terms.write(field, body, ""));
  }
}
