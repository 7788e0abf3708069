package dev.cqlgate.schema.xml;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Finds and changes elements by their path, which is relative to the root element. */
public final class ElementPaths {
  private ElementPaths() {}

  /** Every element at the end of the path, in the file's order. */
  public static List<Element> find(Element root, List<PathStep> path) {
    List<Element> found = List.of(root);
    for (PathStep step : path) {
      found = found.stream().flatMap(at -> at.children().stream()).filter(step::matches).toList();
    }
    return found;
  }

  /**
   * Changes every element at the end of the path. Missing elements on the path are created first.
   */
  public static Element change(Element root, List<PathStep> path, UnaryOperator<Element> change) {
    if (path.isEmpty()) {
      return change.apply(root);
    }
    return replace(completed(root, path), path, element -> List.of(change.apply(element)));
  }

  /** Removes every element at the end of a path that has at least one step. */
  public static Element remove(Element root, List<PathStep> path) {
    return replace(root, path, element -> List.of());
  }

  private static Element completed(Element parent, List<PathStep> path) {
    if (!find(parent, path).isEmpty()) {
      return parent;
    }
    PathStep step = path.get(0);
    List<Element> nodes = new ArrayList<>(parent.nodes());
    if (nodes.stream().noneMatch(step::matches)) {
      nodes.add(step.toElement());
    }
    nodes.replaceAll(node -> step.matches(node) ? completed(node, rest(path)) : node);
    return parent.withNodes(nodes);
  }

  private static Element replace(
      Element parent, List<PathStep> path, Function<Element, List<Element>> replacement) {
    List<Element> nodes = new ArrayList<>();
    for (Element node : parent.nodes()) {
      if (!path.get(0).matches(node)) {
        nodes.add(node);
      } else if (path.size() == 1) {
        nodes.addAll(replacement.apply(node));
      } else {
        nodes.add(replace(node, rest(path), replacement));
      }
    }
    return parent.withNodes(nodes);
  }

  private static List<PathStep> rest(List<PathStep> path) {
    return path.subList(1, path.size());
  }
}
