package dev.cqlgate.schema.xml;

import java.util.List;
import java.util.stream.Stream;

/**
 * The attribute {@code foldWords}, which newly generated schemas have. It replaces LowerCaseFilter
 * with steps that give a word the same term, whatever its letter case or keyboard layout.
 */
public final class WordFolding {
  public static final String ATTRIBUTE = "foldWords";

  /**
   * The replacement steps. The first removes the Persian non-joiner, and the combining dot left by
   * lower-casing a dotted I. Upper-casing before lower-casing merges the Turkish dotless i with i.
   * Greek accents are removed, as they are in capitals. Solr applies each step to prefixes and
   * patterns too.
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
