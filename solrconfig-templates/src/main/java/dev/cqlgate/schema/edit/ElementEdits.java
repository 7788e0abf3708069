package dev.cqlgate.schema.edit;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.ElementPaths;
import dev.cqlgate.schema.xml.PathStep;
import dev.cqlgate.types.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The operations that edits of schema.xml and of solrconfig.xml share. */
final class ElementEdits {
  private ElementEdits() {}

  static PathStep last(List<PathStep> path) {
    return path.get(path.size() - 1);
  }

  static List<PathStep> parent(List<PathStep> path) {
    return path.subList(0, path.size() - 1);
  }

  static List<PathStep> joined(List<PathStep> first, List<PathStep> second) {
    List<PathStep> path = new ArrayList<>(first);
    path.addAll(second);
    return path;
  }

  /** The path relative to the root. A statement may include the root element or leave it out. */
  static List<PathStep> relativeTo(Element root, List<PathStep> path) {
    return path.get(0).matches(root) ? path.subList(1, path.size()) : path;
  }

  static Element append(Element root, List<PathStep> parent, Element added) {
    return ElementPaths.change(root, parent, at -> at.plus(added));
  }

  static Element set(Element root, List<PathStep> path, Optional<String> attribute, String value) {
    if (attribute.isEmpty()
        && ElementPaths.find(root, path).stream().anyMatch(at -> !at.children().isEmpty())) {
      throw new SchemaException(
          "%s holds other elements, and no value. Name one of them, or an @attribute"
              .formatted(PathStep.text(path)));
    }
    return ElementPaths.change(
        root, path, at -> attribute.map(name -> at.with(name, value)).orElse(at.withText(value)));
  }

  static Element drop(Element root, List<PathStep> path, Optional<String> attribute) {
    List<Element> found = requireAny(root, path);
    if (attribute.isPresent()) {
      String name = attribute.get();
      if (found.stream().noneMatch(at -> at.attributes().containsKey(name))) {
        throw new SchemaException("%s has no attribute %s".formatted(PathStep.text(path), name));
      }
      return ElementPaths.change(root, path, at -> at.without(name));
    } else if (path.isEmpty()) {
      throw new SchemaException("The root element cannot be dropped. Use DROP SEARCH INDEX");
    } else if (found.size() > 1 && last(path).attributes().isEmpty()) {
      throw new SchemaException(
          "%s matches %d elements. Say which, as in [@name='...']"
              .formatted(PathStep.text(path), found.size()));
    }
    return ElementPaths.remove(root, path);
  }

  /** The elements at a path; an error with the nearest name if there are none. */
  static List<Element> requireAny(Element root, List<PathStep> path) {
    List<Element> found = ElementPaths.find(root, path);
    if (found.isEmpty()) {
      PathStep wanted = last(path);
      List<String> names =
          ElementPaths.find(
                  root, joined(parent(path), List.of(new PathStep(wanted.element(), Map.of()))))
              .stream()
              .flatMap(sibling -> sibling.attribute("name").stream())
              .toList();
      String hint =
          wanted.toElement().attribute("name").map(name -> Spelling.hint(name, names)).orElse("");
      if (hint.isEmpty() && !names.isEmpty()) {
        hint = " Those that it has are named " + String.join(", ", names) + ".";
      }
      throw new SchemaException(
          "The pending %s has no element %s.%s".formatted(root.name(), PathStep.text(path), hint));
    }
    return found;
  }

  /** Refuses a second element of the same kind and name, or an exact repeat. */
  static void requireNew(List<Element> siblings, Element added, List<PathStep> path) {
    PathStep identity =
        added
            .attribute("name")
            .map(name -> PathStep.named(added.name(), name))
            .orElse(new PathStep(added.name(), added.attributes()));
    // A component has one such list for each of its dictionaries.
    boolean repeatable = added.has("name", "suggester") || added.has("name", "spellchecker");
    if (siblings.stream()
        .anyMatch(repeatable && added.is("lst") ? added::equals : identity::matches)) {
      throw new SchemaException(
          "%s already exists. Change it with SET, or DROP it first"
              .formatted(PathStep.text(joined(parent(path), List.of(identity)))));
    }
  }
}
