package dev.cqlgate.schema.compile;

import static java.util.stream.Collectors.joining;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.OptionValues;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Rewrites the analyzers of one text type to use only factories that Solr 9 has. */
final class AnalyzerTranslator {
  private static final String NEEDS_EXTRAS = " needs Solr to run with its analysis-extras module";
  private static final List<String> ORDER =
      List.of(AnalysisFactories.CHAR_FILTER, AnalysisFactories.TOKENIZER, AnalysisFactories.FILTER);

  /**
   * Truncates tokens to fit a Lucene term. TruncateTokenFilter cannot be used, because its limit is
   * at most 127 characters.
   */
  private static final Element TRUNCATE_TOKENS =
      AnalysisFactories.step("PatternReplaceFilter")
          .with("pattern", "(?s)^(.{8000}).+")
          .with("replacement", "$1")
          .with("replace", "first");

  private final Consumer<String> changes;
  private final ArgumentTranslator arguments;

  /**
   * Creates a translator.
   *
   * @param changes receives a short description of each change
   */
  AnalyzerTranslator(ArgumentTranslator arguments, Consumer<String> changes) {
    this.changes = changes;
    this.arguments = arguments;
  }

  /** The analyzer that a translated type applies to documents. */
  static Optional<Element> forIndexing(Element type) {
    return type.child("analyzer");
  }

  /** Whether a translated type makes one token of a value, so that its terms can be sorted. */
  static boolean keepsValuesWhole(Element type) {
    return forIndexing(type).stream()
        .flatMap(own -> own.children().stream())
        .anyMatch(step -> AnalysisFactories.is(step, "KeywordTokenizer"));
  }

  /** The type's translated analyzers. The index analyzer comes first. */
  List<Element> translate(Element type) {
    Map<String, Element> byUse = new LinkedHashMap<>();
    for (Element analyzer : type.children("analyzer")) {
      String use = useOf(analyzer);
      if (byUse.put(use, translated(analyzer)) != null) {
        throw new SchemaException("it has two analyzers for the same use. Keep one of the two");
      }
    }
    List<Element> analyzers = new ArrayList<>();
    Element index = byUse.getOrDefault("index", byUse.getOrDefault("", byUse.get("query")));
    if (index == null) {
      // Solr's default analyzer also keeps values whole, but with it a range query matches every
      // value.
      index =
          translated(Element.named("analyzer").plus(AnalysisFactories.step("KeywordTokenizer")));
    }
    analyzers.add(withFixedOffsets(index).with("type", "index"));
    analyzers.add(byUse.getOrDefault("query", index).with("type", "query"));
    Optional.ofNullable(byUse.get("multiterm"))
        .ifPresent(own -> analyzers.add(own.with("type", "multiterm")));
    return analyzers;
  }

  private String useOf(Element analyzer) {
    List<String> uses = List.of("index", "query", "search", "multiterm");
    String use =
        analyzer
            .attribute("type")
            .map(own -> OptionValues.oneOf("analyzer type", own, uses))
            .orElse("");
    if (use.equals("search")) {
      changes.accept("the analyzer of type \"search\" is used as that of type \"query\"");
      return "query";
    }
    return use;
  }

  private Element translated(Element analyzer) {
    Optional<String> className = analyzer.attribute("class");
    if (className.isPresent()) {
      return ofClass(className.get());
    }
    List<Element> steps = new ArrayList<>();
    for (Element step : analyzer.children()) {
      List<Element> chain = translatedStep(step);
      if (step.is(AnalysisFactories.FILTER)
          && chain.stream().anyMatch(each -> each.is(AnalysisFactories.TOKENIZER))) {
        steps.removeIf(earlier -> earlier.is(AnalysisFactories.TOKENIZER));
      }
      steps.addAll(chain);
    }
    long tokenizers = steps.stream().filter(step -> step.is(AnalysisFactories.TOKENIZER)).count();
    if (tokenizers != 1) {
      throw new SchemaException(
          "an analyzer needs exactly one <tokenizer>, such as solr.StandardTokenizerFactory, and this has "
              + tokenizers);
    }
    steps.sort(Comparator.comparingInt(step -> ORDER.indexOf(step.name())));
    if (steps.stream().anyMatch(AnalyzerTranslator::makesTokensOfAnyLength)) {
      steps.add(TRUNCATE_TOKENS);
    }
    return Element.named("analyzer").plus(steps);
  }

  private Element ofClass(String className) {
    String simple = ClassNames.simple(className);
    Optional<List<Element>> chain =
        simple.endsWith("Analyzer") ? AnalysisFactories.replacement(simple) : Optional.empty();
    if (chain.isPresent()) {
      changes.accept(className + " became " + described(chain.get()));
      return translated(Element.named("analyzer").plus(chain.get()));
    } else if (LanguageAnalyzers.isInSolr(className)) {
      if (LanguageAnalyzers.needsExtras(className)) {
        changes.accept(className + NEEDS_EXTRAS);
      }
      return Element.named("analyzer").with("class", className);
    }
    throw new UnsupportedTypeException(
        "the analyzer "
            + className
            + " is not part of Solr 9. Write it as a tokenizer and filters");
  }

  private List<Element> translatedStep(Element step) {
    String kind = OptionValues.oneOf("part of an analyzer", step.name(), ORDER);
    String name = AnalysisFactories.of(step);
    if (!AnalysisFactories.kindOf(name).equals(kind) || name.endsWith("Analyzer")) {
      throw new SchemaException(
          "%s is not a %s, but stands in the place of one.%s"
              .formatted(
                  step.attribute("class").orElse(name),
                  kind,
                  kind.equals(AnalysisFactories.TOKENIZER)
                      ? " Did you mean solr.StandardTokenizerFactory?"
                      : ""));
    }
    if (AnalysisFactories.needsExtras(name)) {
      changes.accept(AnalysisFactories.className(name) + NEEDS_EXTRAS);
    }
    Map<String, String> given = argumentsOf(step, name);
    Optional<List<Element>> replacement = AnalysisFactories.replacement(name);
    if (replacement.isEmpty()) {
      return arguments.translate(AnalysisFactories.step(name).with(given));
    }
    List<Element> chain = replacement.get();
    String old = AnalysisFactories.className(name);
    changes.accept(
        chain.isEmpty()
            ? "dropped " + old + ", which Solr 9 lacks and no longer needs"
            : old + " became " + described(chain));
    List<Element> steps = new ArrayList<>();
    for (Element each : chain) {
      boolean inherits = each.is(kind) && steps.stream().noneMatch(earlier -> earlier.is(kind));
      steps.addAll(arguments.translate(inherits ? each.with(given) : each));
    }
    return steps;
  }

  /**
   * Since Lucene 9 {@code name} is a factory's short name, and ICU's normalizers take {@code form}.
   */
  private static Map<String, String> argumentsOf(Element step, String factory) {
    Optional<String> form =
        step.attribute("class")
            .flatMap(any -> step.attribute("name"))
            .filter(any -> factory.startsWith("ICUNormalizer2"));
    return form.map(own -> step.with("form", own))
        .orElse(step)
        .without("class")
        .without("name")
        .attributes();
  }

  private static boolean makesTokensOfAnyLength(Element step) {
    return AnalysisFactories.is(
        step,
        "KeywordTokenizer",
        "PathHierarchyTokenizer",
        "PatternTokenizer",
        "SimplePatternSplitTokenizer",
        "SimplePatternTokenizer");
  }

  /**
   * Appends a filter that fixes offsets if a filter can make them decrease. Since Lucene 7, such a
   * document is rejected.
   */
  private static Element withFixedOffsets(Element analyzer) {
    boolean breaksOffsets =
        analyzer.children().stream()
            .anyMatch(
                step ->
                    AnalysisFactories.is(
                        step,
                        "SynonymFilter",
                        "SynonymGraphFilter",
                        "WordDelimiterFilter",
                        "WordDelimiterGraphFilter"));
    return breaksOffsets
        ? analyzer.plus(AnalysisFactories.step("FixBrokenOffsetsFilter"))
        : analyzer;
  }

  private static String described(List<Element> chain) {
    return chain.stream()
        .map(step -> step.attribute("class").orElseThrow())
        .collect(joining(" and "));
  }
}
