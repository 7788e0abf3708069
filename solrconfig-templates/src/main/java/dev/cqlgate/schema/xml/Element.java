package dev.cqlgate.schema.xml;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * An XML element. Names match in any letter case, since DSE's scripts write {@code fieldtype} too.
 *
 * @param attributes held in alphabetical order, as DSE writes them
 * @param nodes the child elements and the comments between them
 * @param text without surrounding whitespace
 */
public record Element(
    String name, Map<String, String> attributes, List<Element> nodes, String text) {

  static final String COMMENT = "#comment";

  public Element {
    SortedMap<String, String> sorted = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    sorted.putAll(attributes);
    attributes = Collections.unmodifiableMap(sorted);
    nodes = List.copyOf(nodes);
  }

  public static Element named(String name) {
    return new Element(name, Map.of(), List.of(), "");
  }

  public boolean is(String elementName) {
    return name.equalsIgnoreCase(elementName);
  }

  /** An attribute's value without surrounding whitespace; empty if it is missing or blank. */
  public Optional<String> attribute(String attributeName) {
    return Optional.ofNullable(attributes.get(attributeName))
        .map(String::strip)
        .filter(value -> !value.isEmpty());
  }

  /** Whether the attribute is there with this value. */
  public boolean has(String attributeName, String value) {
    return attributes.containsKey(attributeName)
        && attribute(attributeName).orElse("").equals(value.strip());
  }

  /** The child elements, without comments. */
  public List<Element> children() {
    return nodes.stream().filter(node -> !node.is(COMMENT)).toList();
  }

  public List<Element> children(String elementName) {
    return nodes.stream().filter(node -> node.is(elementName)).toList();
  }

  public Optional<Element> child(String elementName) {
    return children(elementName).stream().findFirst();
  }

  public Element with(String attributeName, Object value) {
    Map<String, String> changed = mutableAttributes();
    changed.put(attributeName, value.toString());
    return new Element(name, changed, nodes, text);
  }

  /** This element with more attributes, which replace any of the same name. */
  public Element with(Map<String, String> more) {
    Map<String, String> changed = mutableAttributes();
    changed.putAll(more);
    return new Element(name, changed, nodes, text);
  }

  public Element without(String attributeName) {
    Map<String, String> changed = mutableAttributes();
    changed.remove(attributeName);
    return new Element(name, changed, nodes, text);
  }

  public Element withText(Object value) {
    return new Element(name, attributes, nodes, value.toString());
  }

  public Element withNodes(List<Element> others) {
    return new Element(name, attributes, others, text);
  }

  public Element plus(Element child) {
    return plus(List.of(child));
  }

  public Element plus(List<Element> more) {
    List<Element> all = new ArrayList<>(nodes);
    all.addAll(more);
    return withNodes(all);
  }

  /** The element as messages name it, such as {@code <requestHandler name="/mlt">}. */
  public String label() {
    return "<" + name + attribute("name").map(own -> " name=\"" + own + "\"").orElse("") + ">";
  }

  private Map<String, String> mutableAttributes() {
    Map<String, String> copy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    copy.putAll(attributes);
    return copy;
  }
}
