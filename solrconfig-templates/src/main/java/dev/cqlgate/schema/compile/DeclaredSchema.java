package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.CopyRule;
import dev.cqlgate.schema.IndexConfig;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.OptionValues;
import dev.cqlgate.schema.xml.SchemaLayout;
import dev.cqlgate.schema.xml.XmlReader;
import dev.cqlgate.schema.xml.XmlWriter;
import dev.cqlgate.types.text.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A user's schema.xml, checked for consistency but not yet against a table. */
final class DeclaredSchema {
  private final Element root;
  private final Map<String, Element> types = new LinkedHashMap<>();
  private final Map<String, DeclaredField> fields = new LinkedHashMap<>();
  private final List<CopyRule> copyRules = new ArrayList<>();

  DeclaredSchema(String text, CompileReport report) {
    root =
        PropertySubstitution.resolve(
            XmlReader.read(IndexResources.SCHEMA, text, SchemaLayout.ROOT));
    SchemaLayout.types(root).forEach(type -> addOnce(types, "field type", type, type));
    SchemaLayout.fields(root).forEach(field -> addOnce(fields, "field", field, declared(field)));
    all("copyField").map(this::copyRule).distinct().forEach(copyRules::add);
    for (Element element : SchemaLayout.declarations(root)) {
      if (SchemaLayout.DECLARATIONS.stream().noneMatch(element::is)) {
        report.warn(
            "Dropped %s from schema.xml, where it has no meaning.%s"
                .formatted(
                    element.label(), Spelling.hint(element.name(), SchemaLayout.DECLARATIONS)));
      }
    }
  }

  /** Runs a step of a type's translation, and adds the type's name to any error. */
  static <T> T withTypeInErrors(Element type, Supplier<T> step) {
    try {
      return step.get();
    } catch (SchemaException | UnsupportedTypeException e) {
      throw new SchemaException("Field type " + nameOf(type) + ": " + e.getMessage(), e);
    }
  }

  static String nameOf(Element declaration) {
    return declaration
        .attribute("name")
        .orElseThrow(
            () -> new SchemaException("A <" + declaration.name() + "> in schema.xml has no name"));
  }

  String toXml() {
    return XmlWriter.write(root);
  }

  /** The {@code version} attribute, on which some of Solr's defaults depend. */
  double version() {
    String version = root.attribute("version").orElse("1.0");
    if (!version.matches("[0-9]+(\\.[0-9]+)?")) {
      throw new SchemaException(
          "The version of <schema> must be a number such as 1.5, not '" + version + "'");
    }
    return Double.parseDouble(version);
  }

  /**
   * Whether the schema is certainly older than Solr 4.4, which began to reject unknown arguments.
   * Version 1.5 is used both by 4.4 and by some earlier releases.
   */
  boolean predatesArgumentChecks() {
    return version() < 1.5;
  }

  /**
   * Whether this is a subfield for the coordinates of a spatial field, such as {@code
   * spot_0_coordinate}.
   */
  boolean holdsCoordinates(DeclaredField field) {
    return fields.values().stream()
        .anyMatch(
            spatial ->
                spatial
                    .type()
                    .attribute("subFieldSuffix")
                    .filter(
                        suffix ->
                            field.name().equals("*" + suffix)
                                || field
                                    .name()
                                    .matches(
                                        Pattern.quote(spatial.name())
                                            + "_\\d+"
                                            + Pattern.quote(suffix)))
                    .isPresent());
  }

  List<Element> types() {
    return List.copyOf(types.values());
  }

  /** The fields, without one whose only purpose is to turn joins off. */
  List<DeclaredField> fields() {
    return fields.values().stream()
        .filter(field -> !turnsJoinsOff(field) || field.isStored())
        .toList();
  }

  boolean allowsJoins() {
    return fields.values().stream().noneMatch(DeclaredSchema::turnsJoinsOff);
  }

  private static boolean turnsJoinsOff(DeclaredField field) {
    return field.name().equals(IndexConfig.JOIN_FIELD)
        && !field.isIndexed()
        && !field.flag("docValues").orElse(false);
  }

  List<CopyRule> copyRules() {
    return copyRules;
  }

  /** The declaration with this exact name, or else the longest dynamic field that matches it. */
  Optional<DeclaredField> field(String name) {
    return Optional.ofNullable(fields.get(name))
        .or(
            () ->
                fields.values().stream()
                    .filter(field -> field.covers(name))
                    .max(Comparator.comparingInt(field -> field.name().length())));
  }

  boolean isCopyTarget(DeclaredField field) {
    return copyRules.stream().anyMatch(rule -> targetOf(rule).equals(field));
  }

  List<CopyRule> copyRulesTo(DeclaredField field) {
    return copyRules.stream().filter(rule -> targetOf(rule).equals(field)).toList();
  }

  private DeclaredField targetOf(CopyRule rule) {
    return field(rule.destination()).orElseThrow();
  }

  /** The text of {@code <uniqueKey>}. */
  Optional<String> uniqueKey() {
    return text("uniqueKey");
  }

  /** The names in a key such as {@code (a, b)}. */
  List<String> keyNames() {
    return uniqueKey().stream()
        .flatMap(key -> Stream.of(key.replaceAll("[()\"]", "").split(",", -1)))
        .map(String::strip)
        .toList();
  }

  Optional<String> defaultField() {
    return text("defaultSearchField");
  }

  Optional<String> defaultOperator() {
    return all("solrQueryParser").findFirst().flatMap(own -> own.attribute("defaultOperator"));
  }

  Optional<Element> similarity() {
    return all("similarity").findFirst();
  }

  private Optional<String> text(String elementName) {
    return all(elementName).map(Element::text).filter(text -> !text.isEmpty()).findFirst();
  }

  private Stream<Element> all(String elementName) {
    return SchemaLayout.declarations(root).stream().filter(each -> each.is(elementName));
  }

  private static <T> void addOnce(Map<String, T> byName, String kind, Element xml, T value) {
    T earlier = byName.putIfAbsent(nameOf(xml), value);
    if (earlier != null && !earlier.equals(value)) {
      throw new SchemaException(
          "schema.xml declares the %s %s twice, in different ways. Keep one of the two"
              .formatted(kind, nameOf(xml)));
    }
  }

  private DeclaredField declared(Element field) {
    String name = nameOf(field);
    if (field.is("dynamicField") && !isPattern(name)) {
      throw new SchemaException(
          "The name of dynamic field " + name + " needs one star, at its start or its end");
    }
    String typeName =
        field
            .attribute("type")
            .orElseThrow(
                () ->
                    new SchemaException(
                        "Field "
                            + name
                            + " has no type. Add type=\"...\" with the name of a <fieldType>"));
    Element type = types.get(typeName);
    if (type == null) {
      throw new SchemaException(
          "Field %s has the type %s, for which schema.xml has no <fieldType>.%s"
              .formatted(name, typeName, Spelling.hint(typeName, types.keySet())));
    }
    return new DeclaredField(
        name, field, type, withTypeInErrors(type, () -> ClassNames.solrType(type)));
  }

  private CopyRule copyRule(Element rule) {
    String source = requiredAttribute(rule, "source");
    String destination = requiredAttribute(rule, "dest");
    boolean destinationExists =
        isPattern(destination) ? fields.containsKey(destination) : field(destination).isPresent();
    if (!destinationExists || (!isPattern(source) && field(source).isEmpty())) {
      String missing = destinationExists ? source : destination;
      throw new SchemaException(
          "The copyField from %s to %s needs the field %s, which schema.xml does not declare.%s"
              .formatted(source, destination, missing, Spelling.hint(missing, fields.keySet())));
    }
    if (isPattern(destination) && !isPattern(source)) {
      throw new SchemaException(
          "The copyField from %s to %s needs a star in its source too"
              .formatted(source, destination));
    }
    int maxChars =
        OptionValues.number(
            "maxChars of a copyField",
            rule.attribute("maxChars").orElse("0"),
            0,
            Integer.MAX_VALUE);
    return new CopyRule(source, destination, maxChars);
  }

  private static String requiredAttribute(Element rule, String attribute) {
    return rule.attribute(attribute)
        .orElseThrow(() -> new SchemaException("A <copyField> in schema.xml has no " + attribute));
  }

  static boolean isPattern(String name) {
    return name.matches("\\*[^*]*|[^*]+\\*");
  }
}
