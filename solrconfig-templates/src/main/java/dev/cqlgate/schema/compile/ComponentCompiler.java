package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.handler.DeclaredComponent;
import dev.cqlgate.schema.handler.DeclaredComponent.Dictionaries;
import dev.cqlgate.schema.xml.Element;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Reads the search components of a solrconfig.xml. What it cannot serve is only a warning. */
record ComponentCompiler(
    SuggesterCompiler suggesters, SpellCheckerCompiler checkers, CompileReport report) {

  private static final Map<String, String> STANDARD_CLASSES =
      Map.of(
          "QueryComponent", "query",
          "FacetComponent", "facet",
          "FacetModule", "facet_module",
          "MoreLikeThisComponent", "mlt",
          "HighlightComponent", "highlight",
          "StatsComponent", "stats",
          "ExpandComponent", "expand",
          "TermsComponent", "terms",
          "DebugComponent", "debug");

  /** What Solr's highlighter does unless it is told otherwise. */
  private static final Map<String, List<String>> USUAL_HIGHLIGHTING =
      Map.of(
          "hl.fragsize", List.of("100"),
          "hl.simple.pre", List.of("<em>"),
          "hl.simple.post", List.of("</em>"));

  /** The components that can be served, by name. */
  Map<String, DeclaredComponent> compile(Element root) {
    Map<String, DeclaredComponent> byName = new LinkedHashMap<>();
    List<String> dropped = new ArrayList<>();
    for (Element xml : root.children("searchComponent")) {
      if (PluginOptions.isEnabled(xml)) {
        component(xml)
            .ifPresentOrElse(
                served -> byName.put(xml.attribute("name").orElse(""), served),
                () -> dropped.add(DroppedConfigReporter.labelOf(xml)));
      }
    }
    DroppedConfigReporter.list("search components, which will not run", dropped, report);
    return Collections.unmodifiableMap(byName);
  }

  /** The parameters that the highlighter's default formatter and fragmenter change. */
  static Map<String, List<String>> highlightDefaults(Element root) {
    List<Element> lists =
        root.children("searchComponent").stream()
            .flatMap(component -> component.children("highlighting").stream())
            .flatMap(highlighting -> highlighting.children().stream())
            .filter(part -> part.has("default", "true"))
            .flatMap(part -> PluginOptions.named(part, "defaults").stream())
            .toList();
    Map<String, List<String>> changed = new LinkedHashMap<>(PluginOptions.valuesOf(lists));
    changed
        .entrySet()
        .removeIf(
            each ->
                USUAL_HIGHLIGHTING
                    .getOrDefault(each.getKey(), each.getValue())
                    .equals(each.getValue()));
    return changed;
  }

  private Optional<DeclaredComponent> component(Element xml) {
    String className = ClassNames.ofPlugIn(xml.attribute("class").orElse(""));
    return switch (className) {
      case "SuggestComponent" ->
          Optional.of(
              new DeclaredComponent.Suggest(dictionaries(xml, "suggester", suggesters::compile)));
      case "SpellCheckComponent" ->
          Optional.of(
              new DeclaredComponent.SpellCheck(
                  dictionaries(xml, "spellchecker", checkers::compile),
                  checkers.queryAnalyzer(new PluginOptions(xml))));
      default ->
          Optional.ofNullable(STANDARD_CLASSES.get(className)).map(DeclaredComponent.Standard::new);
    };
  }

  /**
   * The dictionaries of a list. The JSON of ALTER SEARCH INDEX puts several into one: as inner
   * lists where it repeats a key, and one after the other where it has an object for each.
   */
  private static List<Element> split(Element list) {
    List<Element> dictionaries = new ArrayList<>();
    boolean several = PluginOptions.named(list, "name").size() > 1;
    List<Element> options = new ArrayList<>();
    for (Element option : list.children()) {
      String name = option.attribute("name").orElse("");
      if (option.is("lst") && name.isEmpty()) {
        dictionaries.addAll(split(option));
        continue;
      } else if (several
          && !name.equals("sortField")
          && options.stream().anyMatch(it -> it.has("name", name))) {
        dictionaries.add(list.withNodes(options));
        options.clear();
      }
      options.add(option);
    }
    dictionaries.add(list.withNodes(options));
    return dictionaries;
  }

  private <T> Dictionaries<T> dictionaries(
      Element component, String kind, Function<PluginOptions, T> compiler) {
    Map<String, T> usable = new LinkedHashMap<>();
    Map<String, String> problems = new LinkedHashMap<>();
    for (Element list :
        PluginOptions.named(component, kind).stream()
            .flatMap(each -> split(each).stream())
            .toList()) {
      PluginOptions options = new PluginOptions(list);
      String name = options.text("name").orElse(DeclaredComponent.DEFAULT_DICTIONARY);
      // Nothing is built or stored, so these have nothing to act on.
      options.skip("buildOnCommit", "buildOnOptimize", "buildOnStartup");
      options.skip("indexPath", "spellcheckIndexDir", "storeDir");
      try {
        usable.put(name, compiler.apply(options));
        DroppedConfigReporter.list("options of the " + kind + " " + name, options.unread(), report);
      } catch (SchemaException | UnsupportedTypeException e) {
        String problem = String.valueOf(e.getMessage());
        problems.put(name, problem);
        report.warn("The %s %s cannot be used: %s.".formatted(kind, name, problem));
      }
    }
    return new Dictionaries<>(
        Collections.unmodifiableMap(usable), Collections.unmodifiableMap(problems));
  }
}
