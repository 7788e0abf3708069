package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.types.text.DataFiles;
import dev.cqlgate.types.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The analysis factories of Solr 9 and of earlier releases, named as in {@code StopFilter}. */
final class AnalysisFactories {
  static final String CHAR_FILTER = "charFilter";
  static final String TOKENIZER = "tokenizer";
  static final String FILTER = "filter";

  private static final String SUFFIX = "Factory";
  private static final String EXTRAS = "-extras";
  private static final Map<String, String> KINDS = new HashMap<>();
  private static final Map<String, List<FactoryParameter>> PARAMETERS = new HashMap<>();
  private static final Map<String, List<String>> REMOVED = new HashMap<>();

  static {
    for (List<String> row : DataFiles.table(AnalysisFactories.class, "analysis-factories.txt")) {
      KINDS.put(row.get(1), row.get(0));
      PARAMETERS.put(row.get(1), row.stream().skip(2).map(FactoryParameter::parse).toList());
    }
    for (List<String> row : DataFiles.table(AnalysisFactories.class, "removed-factories.txt")) {
      REMOVED.put(row.get(0), row.subList(1, row.size()));
    }
  }

  private AnalysisFactories() {}

  /** The factory that a step of an analyzer names, by its class or by Solr 9's short name. */
  static String of(Element step) {
    Optional<String> className = step.attribute("class");
    if (className.isPresent()) {
      return ofClass(className.get());
    }
    String shortName =
        step.attribute("name")
            .orElseThrow(() -> new SchemaException("a <" + step.name() + "> has no class"));
    List<String> spellings = List.of(shortName + step.name(), shortName + "TokenFilter");
    return KINDS.keySet().stream()
        .filter(name -> spellings.stream().anyMatch(name::equalsIgnoreCase))
        .findFirst()
        .orElseThrow(() -> new SchemaException("Solr has no " + step.name() + " " + shortName));
  }

  /** The factory of a class name, now or in an earlier release. */
  static String ofClass(String className) {
    String simple = ClassNames.simple(className);
    String name = simple.replaceFirst(SUFFIX + "$", "");
    if (KINDS.containsKey(name) || REMOVED.containsKey(name)) {
      return name;
    } else if (className.startsWith("com.")) {
      throw new UnsupportedTypeException(
          "the class " + className + " is DSE's own, and Solr has none like it");
    }
    List<String> known = KINDS.keySet().stream().sorted().map(each -> each + SUFFIX).toList();
    throw new SchemaException(
        className + " is not a tokenizer or filter of Solr." + Spelling.hint(simple, known));
  }

  /** The XML element that declares a factory: charFilter, tokenizer or filter. */
  static String kindOf(String name) {
    String old = name.endsWith("Tokenizer") ? TOKENIZER : FILTER;
    return KINDS.getOrDefault(name, old).replace(EXTRAS, "");
  }

  /** The parameters that a step's factory takes in Solr 9. */
  static List<FactoryParameter> parameters(Element step) {
    return PARAMETERS.getOrDefault(of(step), List.of());
  }

  static boolean needsExtras(String name) {
    return KINDS.getOrDefault(name, "").endsWith(EXTRAS);
  }

  /** The class name that Solr is given. */
  static String className(String name) {
    return "solr." + name + SUFFIX;
  }

  /** A step without arguments. */
  static Element step(String name) {
    return Element.named(kindOf(name)).with("class", className(name));
  }

  static boolean is(Element step, String... names) {
    return Stream.of(names).anyMatch(name -> step.has("class", className(name)));
  }

  /** The steps that replace a removed factory or analyzer; empty if it was not removed. */
  static Optional<List<Element>> replacement(String name) {
    List<String> chain = REMOVED.get(name);
    if (chain == null) {
      return Optional.empty();
    } else if (chain.contains("?")) {
      throw new UnsupportedTypeException(
          className(name)
              + " has no counterpart here. Use another filter, with its words in a file");
    }
    List<Element> steps = new ArrayList<>();
    for (String written : chain.contains("-") ? List.<String>of() : chain) {
      String[] parts = written.split("[:=]", -1);
      steps.add(parts.length == 1 ? step(written) : step(parts[0]).with(parts[1], parts[2]));
    }
    return Optional.of(steps);
  }
}
