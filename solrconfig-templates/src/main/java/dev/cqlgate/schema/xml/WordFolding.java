package dev.cqlgate.schema.xml;

import java.util.List;
import java.util.stream.Stream;

/**
 * The attribute {@code foldWords}, which a newly generated schema has. It makes LowerCaseFilter
 * give a word one spelling, whatever its letter case or keyboard.
 */
public final class WordFolding {
  public static final String ATTRIBUTE = "foldWords";

  /**
   * The non-joiner of Persian goes, and so does the dot that is left where a dotted I was
   * lower-cased. Upper-casing first unites the Turkish dotless i with I. Greek loses its accents,
   * as it does in capitals. Solr applies each of these steps to prefixes and patterns too.
   */
  private static final List<Element> STEPS =
      List.of(
          step("charFilter", "PatternReplaceCharFilter")
              .with("pattern", "\\x{200C}|(?<=[iI])\\x{307}"),
          step("filter", "UpperCaseFilter"),
          step("filter", "LowerCaseFilter"),
          step("filter", "GreekLowerCaseFilter"),
          step("filter", "PersianNormalizationFilter"));

  private WordFolding() {}

  /** The field type with these steps in the place of each LowerCaseFilter. */
  public static Element applyTo(Element type) {
    return type.withNodes(
        type.nodes().stream().map(node -> node.is("analyzer") ? folded(node) : node).toList());
  }

  private static Element folded(Element analyzer) {
    return analyzer.withNodes(
        analyzer.nodes().stream()
            .flatMap(step -> lowerCases(step) ? STEPS.stream() : Stream.of(step))
            .toList());
  }

  private static boolean lowerCases(Element step) {
    return step.has("name", "lowercase")
        || step.attribute("class").orElse("").endsWith(".LowerCaseFilterFactory");
  }

  private static Element step(String kind, String factory) {
    return Element.named(kind).with("class", "solr." + factory + "Factory");
  }
}
