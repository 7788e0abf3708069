package dev.cqlgate.solrapi.update.body;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.cqlgate.solrapi.documents.InputValue;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The parameters of Solr's CSV loader. */
record CsvOptions(Parameters parameters) {
  private static final String LITERAL = "literal.";

  private static final Set<String> OF_BODY =
      Set.of("header", "fieldnames", "skip", "skipLines", "rowid", "rowidOffset");

  private static final Set<String> OF_FIELD =
      Set.of("separator", "encapsulator", "escape", "trim", "keepEmpty", "split", "map");

  /**
   * How the cells of one column become values.
   *
   * @param split the syntax of a cell that holds several
   * @param replacements the rules of {@code map}, in the order in which they apply
   */
  record FieldRules(
      String name,
      Optional<CsvSchema> split,
      boolean trim,
      List<Map.Entry<String, String>> replacements,
      boolean keepEmpty) {}

  static boolean accepts(String name) {
    return OF_BODY.contains(name)
        || OF_FIELD.contains(name)
        || name.startsWith(LITERAL)
        || fieldOf(name).isPresent();
  }

  /** The field of a parameter such as {@code f.tags.split}. */
  private static Optional<String> fieldOf(String name) {
    int dot = name.lastIndexOf('.');
    return name.startsWith("f.") && dot > 1 && OF_FIELD.contains(name.substring(dot + 1))
        ? Optional.of(name.substring(2, dot))
        : Optional.empty();
  }

  /** As in Solr, an escape character that is given alone turns quotes off. */
  CsvSchema syntax() {
    Optional<Character> escape = character("escape");
    return schema(
        character("separator"),
        character("encapsulator").or(() -> Optional.of('"').filter(quote -> escape.isEmpty())),
        escape);
  }

  int skipLines() {
    return parameters.integer("skipLines", 0).orElse(0);
  }

  boolean hasHeader() {
    boolean header = parameters.flag("header").orElse(fieldNames().isEmpty());
    if (!header && fieldNames().isEmpty()) {
      throw new InvalidSearchException("With header=false, name the columns in fieldnames");
    }
    return header;
  }

  Optional<List<String>> fieldNames() {
    return parameters.text("fieldnames").map(names -> List.of(names.split(",", -1)));
  }

  /** The rules for each column; none for one that is skipped. */
  List<Optional<FieldRules>> rules(List<String> names) {
    for (String parameter : parameters.names()) {
      if (fieldOf(parameter).filter(field -> !names.contains(field)).isPresent()) {
        throw new InvalidSearchException(
            "The parameter %s names no column of the CSV".formatted(quote(parameter)));
      }
    }
    List<String> skipped = List.of(String.join(",", parameters.all("skip")).split(",", -1));
    return names.stream()
        .map(name -> Optional.of(name).filter(any -> !name.isEmpty() && !skipped.contains(name)))
        .map(name -> name.map(this::rulesOf))
        .toList();
  }

  /** The fields that the parameters add to the document of a record, counted from 1. */
  List<InputValue.Member> addedFields(long record) {
    List<InputValue.Member> fields = new ArrayList<>();
    for (String name : parameters.names()) {
      for (String value : name.startsWith(LITERAL) ? parameters.all(name) : List.<String>of()) {
        fields.add(
            new InputValue.Member(name.substring(LITERAL.length()), new InputValue.Text(value)));
      }
    }
    long id = record + parameters.integer("rowidOffset", Integer.MIN_VALUE).orElse(0);
    parameters
        .text("rowid")
        .ifPresent(
            name ->
                fields.add(new InputValue.Member(name, new InputValue.Text(Long.toString(id)))));
    return fields;
  }

  private FieldRules rulesOf(String field) {
    Optional<CsvSchema> split = Optional.empty();
    if (parameters.isOn(nameFor(field, "split"))) {
      split =
          Optional.of(
              schema(
                  character(nameFor(field, "separator")),
                  character(nameFor(field, "encapsulator")),
                  character(nameFor(field, "escape"))));
    }
    List<Map.Entry<String, String>> replacements = new ArrayList<>();
    for (String rule : parameters.all(nameFor(field, "map"))) {
      String[] sides = rule.split(":", -1);
      if (sides.length != 2) {
        throw Parameters.wrongValue(nameFor(field, "map"), "of the form FROM:TO", rule);
      }
      // Solr applies the last rule first.
      replacements.add(0, Map.entry(sides[0], sides[1]));
    }
    return new FieldRules(
        field,
        split,
        parameters.isOn(nameFor(field, "trim")),
        replacements,
        parameters.isOn(nameFor(field, "keepEmpty")));
  }

  private String nameFor(String field, String option) {
    String own = "f." + field + "." + option;
    return parameters.has(own) ? own : option;
  }

  private Optional<Character> character(String name) {
    Optional<String> value = parameters.text(name);
    if (value.isPresent() && value.get().length() != 1) {
      throw Parameters.wrongValue(name, "one character, such as %09 for a tab", value.get());
    }
    return value.map(text -> text.charAt(0));
  }

  private static CsvSchema schema(
      Optional<Character> separator, Optional<Character> quote, Optional<Character> escape) {
    CsvSchema.Builder schema =
        CsvSchema.builder().setColumnSeparator(separator.orElse(',')).disableQuoteChar();
    quote.ifPresent(schema::setQuoteChar);
    // A doubled quote needs no escape character.
    escape.filter(any -> !escape.equals(quote)).ifPresent(schema::setEscapeChar);
    return schema.build();
  }
}
