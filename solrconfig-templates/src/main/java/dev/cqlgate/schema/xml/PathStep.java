package dev.cqlgate.schema.xml;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One step of an element path, such as {@code field[@name='age']}. */
public record PathStep(String element, Map<String, String> attributes) {
  public PathStep {
    attributes = Map.copyOf(attributes);
  }

  public static PathStep of(String element) {
    return new PathStep(element, Map.of());
  }

  /** The step to the element whose {@code name} attribute has this value. */
  public static PathStep named(String element, String name) {
    return new PathStep(element, Map.of("name", name));
  }

  /** A path as statements write it. */
  public static String text(List<PathStep> path) {
    return path.stream().map(PathStep::toString).collect(joining("."));
  }

  public boolean matches(Element candidate) {
    return candidate.is(element)
        && attributes.entrySet().stream()
            .allMatch(wanted -> candidate.has(wanted.getKey(), wanted.getValue()));
  }

  /** The smallest element that this step matches. */
  public Element toElement() {
    return Element.named(element).with(attributes);
  }

  @Override
  public String toString() {
    return attributes.isEmpty()
        ? element
        : new TreeMap<>(attributes)
            .entrySet().stream()
                .map(entry -> "@" + entry.getKey() + "='" + entry.getValue() + "'")
                .collect(joining(", ", element + "[", "]"));
  }
}
