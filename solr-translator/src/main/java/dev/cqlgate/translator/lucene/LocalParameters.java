package dev.cqlgate.translator.lucene;

import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.QueryScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** The <code>{!parser name=value}</code> that may start a query or a facet. */
public record LocalParameters(List<Parameter> parameters) {
  static final String START = "{!";
  public static final String TYPE = "type";
  static final String VALUE = "v";
  static final LocalParameters NONE = new LocalParameters(List.of());

  /**
   * One name and its value. A lone word is the value of {@code type}.
   *
   * @param reference whether the value was written as {@code $name}
   */
  public record Parameter(String name, String value, boolean reference) {
    /**
     * The value. A reference that is not resolved is rejected, because the text that it refers to
     * would bypass the checks.
     */
    public String literal() {
      if (reference) {
        throw referenceRefused(value);
      }
      return value;
    }
  }

  /** Reads the parameters at the text's position, if any are there. */
  public static LocalParameters read(QueryScanner text) {
    if (!text.accept(START)) {
      return NONE;
    }
    List<Parameter> parameters = new ArrayList<>();
    for (text.skipWhitespace(); !text.accept("}"); text.skipWhitespace()) {
      String name = text.takeWhile(next -> Character.isJavaIdentifierPart(next) || next == '.');
      if (name.isEmpty()) {
        throw text.syntaxError("expected the name of a local parameter, or '}'");
      }
      text.skipWhitespace();
      parameters.add(text.accept("=") ? readValue(name, text) : new Parameter(TYPE, name, false));
    }
    return new LocalParameters(List.copyOf(parameters));
  }

  /** A query for a parser that takes the whole text, as it does under {@code defType}. */
  public static String forParser(String parser, String text) {
    QueryParser named = QueryParser.named(parser);
    if (named == QueryParser.LUCENE) {
      return text;
    }
    return named == QueryParser.FUNC && text.startsWith(START)
        ? withDefaultType(text, named)
        : START + parser + " v=" + LuceneSyntax.quote(text) + "}";
  }

  /** A query that starts with local parameters, with a parser in case that they name none. */
  static String withDefaultType(String query, QueryParser parser) {
    boolean named = read(new QueryScanner(query)).has(TYPE);
    return named ? query : START + parser.solrName() + " " + query.substring(START.length());
  }

  /**
   * These, with each reference replaced by the values that it refers to. The text of dismax may be
   * missing, since {@code q.alt} then takes its place.
   */
  public LocalParameters resolve(UserParameters given) {
    if (!given.isPresent()) {
      return this;
    }
    List<Parameter> resolved = new ArrayList<>();
    for (Parameter parameter : parameters) {
      if (!parameter.reference) {
        resolved.add(parameter);
      } else if (parameter.name.equals(VALUE) && !given.has(parameter.value) && isDismax()) {
        resolved.add(new Parameter(VALUE, "", false));
      } else {
        given
            .referredTo(parameter.value)
            .forEach(value -> resolved.add(new Parameter(parameter.name, value, false)));
      }
    }
    return new LocalParameters(List.copyOf(resolved));
  }

  public boolean has(String name) {
    return parameters.stream().anyMatch(parameter -> parameter.name.equals(name));
  }

  private boolean isDismax() {
    return parameters.stream()
        .anyMatch(parameter -> parameter.name.equals(TYPE) && parameter.value.endsWith("dismax"));
  }

  static InvalidSearchException referenceRefused(String name) {
    return new InvalidSearchException(
        "A search has no parameter %s to refer to. Write the value in its place"
            .formatted(InvalidSearchException.quote("$" + name)));
  }

  public Optional<String> first(String name) {
    return parameters.stream()
        .filter(parameter -> parameter.name.equals(name))
        .findFirst()
        .map(Parameter::literal);
  }

  /** The text of the other parameters, or nothing if there are none. */
  public String without(String... names) {
    StringJoiner text = new StringJoiner(" ", START, "}").setEmptyValue("");
    parameters.stream()
        .filter(parameter -> !List.of(names).contains(parameter.name))
        .forEach(
            parameter -> text.add(parameter.name + "=" + LuceneSyntax.quote(parameter.literal())));
    return text.toString();
  }

  private static Parameter readValue(String name, QueryScanner text) {
    text.skipWhitespace();
    boolean reference = text.accept("$");
    String value =
        text.atQuote()
            ? text.parameterString()
            : text.takeWhile(next -> next != '}' && !Character.isWhitespace(next));
    return new Parameter(name, value, reference);
  }
}
