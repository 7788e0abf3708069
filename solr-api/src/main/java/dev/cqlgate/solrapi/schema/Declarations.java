package dev.cqlgate.solrapi.schema;

import static java.util.Objects.requireNonNull;

import dev.cqlgate.schema.CopyRule;
import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.SchemaLayout;
import dev.cqlgate.schema.xml.XmlReader;
import dev.cqlgate.solrapi.documents.UniqueKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The fields and types of the user's schema.xml, without those that Solr or DSE keep for
 * themselves.
 */
final class Declarations {
  /** The properties of fields that are true or false, in Solr's order. */
  static final List<String> PROPERTIES =
      List.of(
          "indexed",
          "stored",
          "docValues",
          "termVectors",
          "termPositions",
          "termOffsets",
          "termPayloads",
          "omitNorms",
          "omitTermFreqAndPositions",
          "omitPositions",
          "storeOffsetsWithPositions",
          "multiValued",
          "large",
          "uninvertible",
          "sortMissingFirst",
          "sortMissingLast",
          "required",
          "tokenized",
          "useDocValuesAsStored");

  private final IndexSchema schema;
  private final Element root;
  private final SortedMap<String, Element> types = new TreeMap<>();
  private final SortedMap<String, Element> fields = new TreeMap<>();
  private final List<Element> dynamicFields = new ArrayList<>();

  Declarations(IndexSchema schema) {
    this.schema = schema;
    this.root = XmlReader.read(IndexResources.SCHEMA, schema.declaration());
    SchemaLayout.types(root).forEach(type -> types.put(nameOf(type), type));
    Set<String> known = schema.fields().stream().map(IndexField::name).collect(Collectors.toSet());
    for (Element field : SchemaLayout.fields(root).stream().distinct().toList()) {
      if (known.contains(nameOf(field)) && field.is("dynamicField")) {
        dynamicFields.add(field);
      } else if (known.contains(nameOf(field))) {
        fields.put(nameOf(field), field);
      }
    }
    dynamicFields.sort(Comparator.comparingInt(field -> -nameOf(field).length()));
  }

  static String nameOf(Element declaration) {
    return declaration.attribute("name").orElse("");
  }

  String name() {
    return root.attribute("name").orElse(schema.table().id().toString());
  }

  float version() {
    return Float.parseFloat(root.attribute("version").orElse("1.0"));
  }

  /** The field that holds the key in a document. */
  String uniqueKey() {
    return new UniqueKey(schema.table()).fieldName();
  }

  Optional<Element> similarity() {
    return SchemaLayout.declarations(root).stream()
        .filter(each -> each.is("similarity"))
        .findFirst();
  }

  SortedMap<String, Element> types() {
    return types;
  }

  SortedMap<String, Element> fields() {
    return fields;
  }

  /** The longest pattern first, as they are tried. */
  List<Element> dynamicFields() {
    return dynamicFields;
  }

  List<CopyRule> copyRules() {
    return schema.copyRules();
  }

  /** The declaration of a field, or else the dynamic field that it is an instance of. */
  Optional<Element> covering(String name) {
    return Optional.ofNullable(fields.get(name))
        .or(
            () ->
                dynamicFields.stream()
                    .filter(field -> FieldNames.matches(nameOf(field), name))
                    .filter(any -> !FieldNames.isReserved(name))
                    .findFirst());
  }

  Element typeOf(Element field) {
    return requireNonNull(types.get(field.attribute("type").orElse("")));
  }

  /** The names of those of these fields that have a type. */
  List<String> withType(Element type, Collection<Element> among) {
    return among.stream()
        .filter(field -> typeOf(field).equals(type))
        .map(Declarations::nameOf)
        .toList();
  }

  /** A property of a field or type as it is declared, or else Solr's default. */
  boolean has(Element declaration, String property) {
    boolean isType = declaration.is("fieldType");
    Element type = isType ? declaration : typeOf(declaration);
    if (!isType && property.equals("multiValued") && isCollection(nameOf(declaration))) {
      return true;
    }
    return declaration
        .attribute(property)
        .or(() -> type.attribute(property))
        .map(Boolean::parseBoolean)
        .orElseGet(() -> byDefault(type, property));
  }

  private boolean isCollection(String field) {
    return schema.field(field).filter(IndexField::multiValued).isPresent();
  }

  private boolean byDefault(Element type, String property) {
    boolean isText = type.attribute("class").orElse("").endsWith("TextField");
    return switch (property) {
      case "indexed", "stored" -> true;
      case "tokenized" -> isText;
      case "omitNorms", "omitTermFreqAndPositions" -> !isText;
      case "docValues" -> !isText && version() >= 1.7f;
      case "uninvertible" -> version() < 1.7f;
      case "useDocValuesAsStored" -> version() >= 1.6f;
      default -> false;
    };
  }
}
