package dev.cqlgate.solrapi.schema;

import dev.cqlgate.schema.CopyRule;
import dev.cqlgate.schema.xml.Element;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** Writes the parts of a schema in the shape of Solr's Schema API. */
record SchemaElements(Declarations schema, boolean showDefaults) {
  private static final Set<String> ONLY_OF_FIELDS =
      Set.of("termPayloads", "required", "useDocValuesAsStored");

  /** A declared field, a dynamic one by its pattern, or an instance of that. */
  NamedList<Object> field(String name, Element declaration) {
    NamedList<Object> field = new SimpleOrderedMap<>();
    field.add("name", name);
    field.add("type", Declarations.nameOf(schema.typeOf(declaration)));
    addAttributes(declaration.without("name").without("type"), field);
    if (showDefaults) {
      addProperties(declaration, Set.of(), field);
    }
    if (!name.equals(Declarations.nameOf(declaration))) {
      field.add("dynamicBase", Declarations.nameOf(declaration));
    }
    return field;
  }

  NamedList<Object> type(Element declaration) {
    NamedList<Object> type = new SimpleOrderedMap<>();
    type.add("name", Declarations.nameOf(declaration));
    type.add("class", declaration.attribute("class").orElse(""));
    addAttributes(declaration.without("name").without("class"), type);
    if (showDefaults) {
      addProperties(declaration, ONLY_OF_FIELDS, type);
    }
    declaration.child("similarity").ifPresent(own -> type.add("similarity", plugin(own)));
    List<Element> analyzers = declaration.children("analyzer");
    for (Element analyzer : analyzers) {
      String name =
          switch (analyzer.attribute("type").orElse("")) {
            case "query", "search" -> "queryAnalyzer";
            case "multiterm" -> "multiTermAnalyzer";
            default ->
                analyzers.stream().anyMatch(SchemaElements::isForQueries)
                    ? "indexAnalyzer"
                    : "analyzer";
          };
      type.add(name, analyzer(analyzer));
    }
    return type;
  }

  static NamedList<Object> copyField(CopyRule rule) {
    NamedList<Object> copy = new SimpleOrderedMap<>();
    copy.add("source", rule.source());
    copy.add("dest", rule.destination());
    if (rule.maxChars() > 0) {
      copy.add("maxChars", rule.maxChars());
    }
    return copy;
  }

  /** A similarity or a step of an analyzer, with its arguments. */
  static NamedList<Object> plugin(Element declaration) {
    NamedList<Object> plugin = new SimpleOrderedMap<>();
    declaration.attribute("class").ifPresent(name -> plugin.add("class", name));
    declaration.without("class").attributes().forEach(plugin::add);
    declaration.children().forEach(child -> plugin.add(Declarations.nameOf(child), child.text()));
    return plugin;
  }

  static boolean isForQueries(Element analyzer) {
    return analyzer.has("type", "query") || analyzer.has("type", "search");
  }

  private static NamedList<Object> analyzer(Element declaration) {
    NamedList<Object> analyzer = new SimpleOrderedMap<>();
    declaration.attribute("class").ifPresent(name -> analyzer.add("class", name));
    addSteps(declaration, "charFilter", analyzer);
    declaration.child("tokenizer").ifPresent(step -> analyzer.add("tokenizer", plugin(step)));
    addSteps(declaration, "filter", analyzer);
    return analyzer;
  }

  private static void addSteps(Element analyzer, String kind, NamedList<Object> into) {
    if (!analyzer.children(kind).isEmpty()) {
      into.add(kind + "s", analyzer.children(kind).stream().map(SchemaElements::plugin).toList());
    }
  }

  private void addAttributes(Element declaration, NamedList<Object> into) {
    declaration
        .attributes()
        .forEach(
            (name, value) -> {
              Optional<String> property =
                  Declarations.PROPERTIES.stream().filter(name::equalsIgnoreCase).findFirst();
              if (property.isEmpty()) {
                into.add(name, value);
              } else if (!showDefaults) {
                into.add(property.get(), Boolean.parseBoolean(value.strip()));
              }
            });
  }

  private void addProperties(Element declaration, Set<String> omitted, NamedList<Object> into) {
    for (String property : Declarations.PROPERTIES) {
      boolean value = schema.has(declaration, property);
      if (!omitted.contains(property) && (value || !property.startsWith("sortMissing"))) {
        into.add(property, value);
      }
    }
  }
}
