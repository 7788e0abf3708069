package dev.cqlgate.schema.compile;

import static java.util.stream.Collectors.joining;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.OptionValues;
import dev.cqlgate.types.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Brings the arguments of an analysis step up to date. Only those that are listed reach Solr. */
final class ArgumentTranslator {
  /** Earlier releases took these, and no factory needs them now. */
  private static final Set<String> REMOVED =
      Set.of(
          "blockDelimiters",
          "charset",
          "enablePositionIncrements",
          "encoding",
          "luceneMatchVersion",
          "maxBlockChars",
          "side",
          "updateOffsets",
          "userDictionaryEncoding");

  private final SideFiles files;
  private final boolean tolerant;
  private final Consumer<String> changes;

  /**
   * Creates a translator.
   *
   * @param tolerant whether the schema dates from before Solr 4.4, which was the first to refuse an
   *     unknown argument
   * @param changes receives a short description of each change
   */
  ArgumentTranslator(SideFiles files, boolean tolerant, Consumer<String> changes) {
    this.files = files;
    this.tolerant = tolerant;
    this.changes = changes;
  }

  /** Translates a step for Solr 9. The result is usually one step. */
  List<Element> translate(Element step) {
    boolean makesGrams =
        AnalysisFactories.is(step, "EdgeNGramFilter", "EdgeNGramTokenizer", "NGramFilter");
    return (makesGrams ? grams(step) : List.of(step)).stream().map(this::checked).toList();
  }

  private Element checked(Element step) {
    String factory = step.attribute("class").orElseThrow();
    List<FactoryParameter> parameters = AnalysisFactories.parameters(step);
    List<String> names = parameters.stream().map(FactoryParameter::name).toList();
    step.without("class").attributes().keySet().stream()
        .filter(given -> names.stream().noneMatch(given::equalsIgnoreCase))
        .forEach(unknown -> drop(factory, unknown, names));

    Element checked = Element.named(step.name()).with("class", factory);
    for (FactoryParameter parameter : parameters) {
      Optional<String> value = valueOf(step, parameter);
      if (value.isPresent()) {
        checked = checked.with(parameter.name(), translatedValue(factory, parameter, value.get()));
      } else if (parameter.required()) {
        throw new SchemaException(factory + " needs the attribute " + parameter.name());
      }
    }
    return checked;
  }

  private static Optional<String> valueOf(Element step, FactoryParameter parameter) {
    boolean keepsWhitespace =
        parameter.form() == FactoryParameter.Form.TEXT
            || parameter.form() == FactoryParameter.Form.REGEX;
    return keepsWhitespace
        ? Optional.ofNullable(step.attributes().get(parameter.name()))
        : step.attribute(parameter.name());
  }

  private void drop(String factory, String argument, List<String> known) {
    if (argument.equalsIgnoreCase("analyzer")) {
      throw new UnsupportedTypeException(
          "the analyzer of "
              + factory
              + " is a class, and no class is loaded by name. Use tokenizerFactory");
    } else if (REMOVED.contains(argument)) {
      changes.accept("dropped %s from %s, which no longer takes it".formatted(argument, factory));
    } else if (tolerant) {
      changes.accept("dropped %s from %s, which does not take it".formatted(argument, factory));
    } else {
      throw new SchemaException(
          "%s does not take the attribute %s.%s It takes %s"
              .formatted(
                  factory,
                  argument,
                  Spelling.hint(argument, known),
                  known.isEmpty() ? "none" : String.join(", ", known)));
    }
  }

  private String translatedValue(String factory, FactoryParameter parameter, String value) {
    String subject = parameter.name() + " of " + factory;
    return switch (parameter.form()) {
      case WORD, TEXT -> value;
      case NUMBER -> String.valueOf(OptionValues.number(subject, value, -1, Integer.MAX_VALUE));
      case REGEX -> regex(subject, value);
      case SHORT_NAME -> shortName(subject, value);
      case TOKENIZER -> tokenizerClass(value);
      case FILES -> copied(value, files::text);
      case XML_FILES -> copied(value, files::xml);
      case BINARY_FILES -> copied(value, files::unchanged);
    };
  }

  private static String regex(String subject, String value) {
    try {
      return Pattern.compile(value).pattern();
    } catch (PatternSyntaxException e) {
      throw new SchemaException(
          "%s is no regular expression: %s in %s".formatted(subject, e.getDescription(), value), e);
    }
  }

  private static String shortName(String subject, String value) {
    if (!value.matches("[\\w-]*")) {
      throw new UnsupportedTypeException(
          "%s is the class %s, and no class is loaded by name".formatted(subject, value));
    }
    return value;
  }

  private static String copied(String names, UnaryOperator<String> copy) {
    return Stream.of(names.split(",", -1))
        .map(String::strip)
        .filter(name -> !name.isEmpty())
        .map(copy)
        .collect(joining(","));
  }

  private static String tokenizerClass(String className) {
    String name = AnalysisFactories.ofClass(className);
    return AnalysisFactories.className(
        name.equals("LowerCaseTokenizer") ? "LetterTokenizer" : name);
  }

  /**
   * Translates an n-gram step. Older releases had default sizes, and edge n-grams with side="back".
   */
  private List<Element> grams(Element step) {
    Map<String, String> sizes =
        Map.of(
            "minGramSize",
            "1",
            "maxGramSize",
            AnalysisFactories.is(step, "NGramFilter") ? "2" : "1");
    Element sized = step.with(sizes).with(step.attributes());
    String side =
        OptionValues.oneOf(
            "side", step.attribute("side").orElse("front"), List.of("front", "back"));
    if (side.equals("front")) {
      return List.of(sized);
    }
    changes.accept(
        "side=\"back\" became a solr.ReverseStringFilterFactory on each side of the grams");
    List<Element> steps = new ArrayList<>();
    if (step.is(AnalysisFactories.TOKENIZER)) {
      steps.add(AnalysisFactories.step("KeywordTokenizer"));
    }
    Element reverse = AnalysisFactories.step("ReverseStringFilter");
    Element grams =
        AnalysisFactories.step("EdgeNGramFilter")
            .with(sized.without("side").without("class").attributes());
    steps.addAll(List.of(reverse, grams, reverse));
    return steps;
  }
}
