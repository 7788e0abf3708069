package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.OptionValues;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The named values of a list in solrconfig.xml. It notes which of them were read. */
final class PluginOptions {

  private final Map<String, List<String>> values;
  private final Set<String> read = new HashSet<>();

  PluginOptions(Element list) {
    this.values = valuesOf(List.of(list));
  }

  /** The scalars and arrays of some lists by name, in their order. */
  static Map<String, List<String>> valuesOf(List<Element> lists) {
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (Element list : lists) {
      for (Element value : list.children()) {
        Optional<String> name = value.attribute("name").filter(any -> !value.is("lst"));
        if (name.isPresent()) {
          List<String> all = values.computeIfAbsent(name.get(), absent -> new ArrayList<>());
          (value.is("arr") ? value.children() : List.of(value))
              .forEach(item -> all.add(item.text()));
        }
      }
    }
    values.values().removeIf(List::isEmpty);
    values.replaceAll((name, all) -> List.copyOf(all));
    return Collections.unmodifiableMap(values);
  }

  /** The children of a plug-in that have this name. */
  static List<Element> named(Element plugIn, String name) {
    return plugIn.children().stream().filter(child -> child.has("name", name)).toList();
  }

  /** Whether Solr would load a plug-in. */
  static boolean isEnabled(Element plugIn) {
    return plugIn.attribute("enable").filter(value -> value.matches("(?i)false|off|no")).isEmpty();
  }

  Optional<String> text(String name) {
    read.add(name);
    return values.getOrDefault(name, List.of()).stream()
        .findFirst()
        .filter(value -> !value.isEmpty());
  }

  String required(String name) {
    return text(name).orElseThrow(() -> new SchemaException("it has no " + name));
  }

  boolean flag(String name, boolean absent) {
    return text(name).map(value -> OptionValues.flag(name, value)).orElse(absent);
  }

  int number(String name, int absent, int min, int max) {
    return text(name).map(value -> OptionValues.number(name, value, min, max)).orElse(absent);
  }

  /** A number that is not negative. */
  float decimal(String name, float absent) {
    Optional<String> text = text(name);
    if (text.filter(value -> !value.matches("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d)?[fF]?"))
        .isPresent()) {
      throw new SchemaException(
          "%s must be a number of 0 or more, not '%s'".formatted(name, text.get()));
    }
    return text.map(Float::valueOf).orElse(absent);
  }

  /** Notes options that lose nothing by being left out. */
  void skip(String... names) {
    read.addAll(List.of(names));
  }

  List<String> unread() {
    return values.keySet().stream().filter(name -> !read.contains(name)).toList();
  }
}
