package dev.cqlgate.translator.lucene;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.pattern.CaseVariants;
import dev.cqlgate.translator.pattern.Wildcard;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.Lucene;
import dev.cqlgate.types.FieldKind;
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

  /** A function knows neither how a query spells these nor, for some, how they are ordered. */
  private static final Set<FieldKind> RESPELLED =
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
  private final Fields fields;
  private final ParserCall call;

  FieldParsers(QueryRewriter queries, ParserCall call) {
    this.queries = queries;
    this.fields = queries.fields();
    this.call = call;
  }

  /** For a parser whose parameter {@code f} names the field. */
  String write() {
    String missing =
        "{!" + call.parser().solrName() + "} needs the parameter f, which names a field";
    IndexField field =
        fields.searchable(
            call.local().first("f").orElseThrow(() -> new InvalidSearchException(missing)));
    String body = call.body();
    return switch (call.parser()) {
      case RAW -> withValue(field.solrName(), body);
      case PREFIX -> asClause(field, new Clause.Glob(Wildcard.prefix(body)));
      case TERMS -> terms(field);
      default -> {
        if (Literals.isWrittenOutNumber(field) || field.kind() == FieldKind.LOWER_CASE_STRING) {
          yield asClause(field, new Clause.Text(body, true));
        }
        yield withValue(
            field.solrName(),
            call.parser() == QueryParser.TERM ? term(field, body) : Literals.term(field, body));
      }
    };
  }

  /** A range, where the function of frange is a field whose bounds must be respelled. */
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
        .schema()
        .field(name)
        .filter(field -> RESPELLED.contains(field.kind()))
        .map(field -> asClause(fields.use(field), range));
  }

  private String terms(IndexField field) {
    String separator = call.local().first("separator").orElse(",");
    Stream<String> values =
        Stream.of(call.body().split(separator.isBlank() ? "\\s+" : Pattern.quote(separator), -1));
    if (Literals.isWrittenOutNumber(field)) {
      String ordered = Fields.ordered(field).name();
      String terms =
          values
              .filter(value -> !value.isEmpty())
              .map(value -> Literals.inOrder(field, fields, value))
              .collect(Collectors.joining(","));
      return new FieldParsers(queries, call.without("separator")).withValue(ordered, terms);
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
            .collect(Collectors.joining(separator)));
  }

  /** One term, which is normalized but neither split nor stemmed. */
  private static String term(IndexField field, String typed) {
    return field.kind() == FieldKind.WORDS
        ? field.luceneAnalysis().orElseThrow().normalize(typed)
        : Literals.term(field, typed);
  }

  private String withValue(String solrName, String value) {
    return "{!%s%s f=%s v=%s}"
        .formatted(
            call.parser().solrName(),
            queries.parameters(call.without("f")),
            Lucene.quote(solrName),
            Lucene.quote(value));
  }

  private String asClause(IndexField field, Clause.Body body) {
    return queries.asStandard(call, queries.terms().write(field, body, ""));
  }
}
