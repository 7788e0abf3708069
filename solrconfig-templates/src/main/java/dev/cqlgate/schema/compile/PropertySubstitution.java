package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.xml.Element;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Handles Solr's <code>${property:default}</code> syntax, so that a user's XML can never read a
 * system property of Solr's process.
 */
final class PropertySubstitution {
  private static final Pattern WITH_DEFAULT = Pattern.compile("\\$\\{[\\w.-]+:([^}]*)}");

  private PropertySubstitution() {}

  /** Replaces each property with its default. A property without a default is left as text. */
  static Element resolve(Element element) {
    return rewrite(element, text -> WITH_DEFAULT.matcher(text).replaceAll("$1"));
  }

  /** Doubles every dollar sign, so that Solr reads it literally. */
  static Element escape(Element element) {
    return rewrite(element, text -> text.replace("$", "$$"));
  }

  private static Element rewrite(Element element, UnaryOperator<String> change) {
    Map<String, String> attributes = new HashMap<>(element.attributes());
    attributes.replaceAll((name, value) -> change.apply(value));
    return new Element(
        element.name(),
        attributes,
        element.nodes().stream().map(node -> rewrite(node, change)).toList(),
        change.apply(element.text()));
  }
}
