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
     * The value. A reference is rejected, because the text that it refers to would bypass the
     * checks.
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
