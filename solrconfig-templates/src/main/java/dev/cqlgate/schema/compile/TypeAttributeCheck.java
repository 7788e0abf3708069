package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.xml.Element;
import java.util.Currency;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Checks a translated field type for attribute values that would stop Solr from loading it. */
final class TypeAttributeCheck {
  private static final Map<String, String> CHOICES =
      Map.of(
          "synonymQueryStyle", "as_same_term pick_best as_distinct_terms",
          "strength", "primary secondary tertiary identical",
          "decomposition", "no canonical full",
          "distanceUnits", "kilometers miles degrees",
          "distCalculator", "haversine lawOfCosines vincentySphere cartesian cartesian^2",
          "format", "WKT GeoJSON POLY LEGACY");
  private static final List<String> NUMBERS = List.of("distErrPct", "maxDistErr");

  private TypeAttributeCheck() {}

  /**
   * Checks a type.
   *
   * @throws UnsupportedTypeException if Solr could not load it, which is an error only if a field
   *     uses it
   */
  static void check(Element type) {
    type.attributes().forEach(TypeAttributeCheck::checkValue);
    if (type.has("class", "solr.CollationField")
        && type.attributes().containsKey("language") == type.attributes().containsKey("custom")) {
      throw new UnsupportedTypeException(
          "CollationField needs either the attribute language or custom");
    }
  }

  private static void checkValue(String attribute, String value) {
    String choices = CHOICES.get(attribute);
    if (choices != null && Stream.of(choices.split(" ")).noneMatch(value::equalsIgnoreCase)) {
      throw refused(attribute, value, "one of " + choices.replace(" ", ", "));
    }
    try {
      if (NUMBERS.contains(attribute)) {
        Double.parseDouble(value);
      } else if (attribute.equals("defaultCurrency")) {
        Currency.getInstance(value);
      }
    } catch (IllegalArgumentException e) {
      throw refused(
          attribute, value, NUMBERS.contains(attribute) ? "a number" : "a code such as USD");
    }
  }

  private static UnsupportedTypeException refused(String attribute, String value, String expected) {
    return new UnsupportedTypeException(
        "%s must be %s, not '%s'".formatted(attribute, expected, value));
  }
}
