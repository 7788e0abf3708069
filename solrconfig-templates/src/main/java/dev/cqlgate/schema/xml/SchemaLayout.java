package dev.cqlgate.schema.xml;

import java.util.List;
import java.util.stream.Stream;

/**
 * Locates the declarations of a schema.xml, with or without the containers {@code <types>} and
 * {@code <fields>}.
 */
public final class SchemaLayout {
  public static final String ROOT = "schema";

  /** The elements that a schema is made of. */
  public static final List<String> DECLARATIONS =
      List.of(
          "copyField",
          "defaultSearchField",
          "dynamicField",
          "field",
          "fieldType",
          "similarity",
          "solrQueryParser",
          "uniqueKey");

  private static final String TYPES = "types";
  private static final String FIELDS = "fields";

  private SchemaLayout() {}

  /** The schema's elements in order, with each container replaced by its children. */
  public static List<Element> declarations(Element schema) {
    return schema.children().stream()
        .flatMap(child -> isContainer(child.name()) ? child.children().stream() : Stream.of(child))
        .toList();
  }

  public static List<Element> types(Element schema) {
    return declarations(schema).stream().filter(each -> each.is("fieldType")).toList();
  }

  /** The fields, dynamic ones among them. */
  public static List<Element> fields(Element schema) {
    return declarations(schema).stream().filter(each -> isField(each.name())).toList();
  }

  public static boolean isContainer(String elementName) {
    return elementName.equalsIgnoreCase(TYPES) || elementName.equalsIgnoreCase(FIELDS);
  }

  /** The path to where a new element belongs; empty for the root. */
  public static List<PathStep> containerFor(Element schema, String elementName) {
    boolean isType = elementName.equalsIgnoreCase("fieldType");
    String container = isType ? TYPES : FIELDS;
    return (isType || isField(elementName)) && schema.child(container).isPresent()
        ? List.of(PathStep.of(container))
        : List.of();
  }

  /** The schema with one more declaration, at the end of those of its kind. */
  public static Element declare(Element schema, Element declaration) {
    return ElementPaths.change(
        schema, containerFor(schema, declaration.name()), parent -> parent.plus(declaration));
  }

  /** The path of every element that may hold declarations. */
  public static List<List<PathStep>> containers() {
    return List.of(List.of(), List.of(PathStep.of(TYPES)), List.of(PathStep.of(FIELDS)));
  }

  private static boolean isField(String elementName) {
    return elementName.equalsIgnoreCase("field") || elementName.equalsIgnoreCase("dynamicField");
  }
}
