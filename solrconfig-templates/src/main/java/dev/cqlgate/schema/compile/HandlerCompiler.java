package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.handler.DeclaredComponent;
import dev.cqlgate.schema.handler.DeclaredHandler;
import dev.cqlgate.schema.handler.DeclaredHandler.Kind;
import dev.cqlgate.schema.handler.DeclaredHandlers;
import dev.cqlgate.schema.xml.Element;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reads the request handlers of a solrconfig.xml. No mistake in them fails an index: most configs
 * are copies of Solr's example, with handlers that nobody calls.
 */
final class HandlerCompiler {

  private static final Map<String, Kind> KINDS =
      Map.ofEntries(
          Map.entry("SearchHandler", Kind.SEARCH),
          Map.entry("StandardRequestHandler", Kind.SEARCH),
          Map.entry("DisMaxRequestHandler", Kind.SEARCH),
          Map.entry("CqlSearchHandler", Kind.SEARCH),
          Map.entry("MoreLikeThisHandler", Kind.MORE_LIKE_THIS),
          Map.entry("RealTimeGetHandler", Kind.GET),
          Map.entry("PingRequestHandler", Kind.PING),
          Map.entry("LukeRequestHandler", Kind.LUKE),
          Map.entry("UpdateRequestHandler", Kind.UPDATE),
          Map.entry("XmlUpdateRequestHandler", Kind.UPDATE),
          Map.entry("JsonUpdateRequestHandler", Kind.UPDATE),
          Map.entry("BinaryUpdateRequestHandler", Kind.UPDATE),
          Map.entry("CSVRequestHandler", Kind.UPDATE));

  private static final Set<String> TEMPLATE_WRITERS = Set.of("velocity", "xslt", "xsort");

  private final Element root;
  private final IndexSchema schema;
  private final Map<String, DeclaredComponent> components;
  private final CompileReport report;

  HandlerCompiler(
      Element root,
      IndexSchema schema,
      Map<String, DeclaredComponent> components,
      CompileReport report) {
    this.root = root;
    this.schema = schema;
    this.components = components;
    this.report = report;
  }

  /** The handlers by name. The one that serves /select is also under that name. */
  Map<String, DeclaredHandler> compile() {
    List<Element> declared =
        root.children("requestHandler").stream()
            .filter(each -> PluginOptions.isEnabled(each) && each.attribute("name").isPresent())
            // It only registers the admin handlers, which need no declaration here.
            .filter(each -> !className(each).equals("AdminHandlers"))
            .toList();
    Element select =
        Stream.of(
                declared.stream().filter(each -> each.has("name", DeclaredHandlers.SELECT)),
                declared.stream().filter(each -> each.has("default", "true")),
                declared.stream().filter(each -> each.has("name", "search")),
                declared.stream().filter(each -> each.has("name", "standard")))
            .flatMap(candidates -> candidates)
            .findFirst()
            .orElse(
                Element.named("requestHandler")
                    .with("name", DeclaredHandlers.SELECT)
                    .with("class", "solr.SearchHandler"));

    Map<String, DeclaredHandler> byName = new LinkedHashMap<>();
    byName.put(DeclaredHandlers.SELECT, handler(select, true));
    for (Element each : declared) {
      DeclaredHandler handler = handler(each, each.equals(select));
      byName.put(handler.name(), handler);
    }
    List<String> refused =
        byName.values().stream()
            .flatMap(each -> each.problem().map(why -> each.name() + " (" + why + ")").stream())
            .distinct()
            .toList();
    DroppedConfigReporter.list("request handlers, which will refuse requests", refused, report);
    return Collections.unmodifiableMap(byName);
  }

  private DeclaredHandler handler(Element xml, boolean servesSelect) {
    String name = DeclaredSchema.nameOf(xml).replaceFirst("(?<=.)/$", "");
    Kind kind = KINDS.getOrDefault(className(xml), Kind.OTHER);
    List<Element> shared =
        root.children("initParams").stream().filter(each -> applies(each, xml)).toList();

    Map<String, List<String>> defaults = new LinkedHashMap<>();
    if (className(xml).equals("DisMaxRequestHandler")) {
      defaults.put("defType", List.of("dismax"));
    }
    if (kind == Kind.SEARCH) {
      defaults.putAll(ComponentCompiler.highlightDefaults(root));
    }
    defaults.putAll(parameters(shared, "defaults"));
    defaults.putAll(parameters(List.of(xml), "defaults"));
    Map<String, List<String>> invariants = parameters(List.of(xml), "invariants");
    invariants.putAll(parameters(shared, "invariants"));
    Map<String, List<String>> appends =
        parameters(Stream.concat(Stream.of(xml), shared.stream()).toList(), "appends");

    List<String> names = new ArrayList<>(kind == Kind.SEARCH ? componentNames(xml) : List.of());
    List<String> missing =
        names.stream()
            .filter(each -> !isServed(each) || (servesSelect && hasNoChecker(each)))
            .toList();
    names.removeAll(missing);
    if (missing.stream().anyMatch(this::hasNoChecker)) {
      // Otherwise every search would ask for a dictionary that is not there.
      Stream.of(defaults, invariants)
          .forEach(list -> list.keySet().removeIf(each -> each.startsWith("spellcheck")));
    }
    Optional<String> problem = problem(xml, kind, servesSelect ? List.of() : missing, invariants);
    if (problem.isEmpty()) {
      DroppedConfigReporter.list("components of the handler " + name, missing, report);
      List<String> dropped = new ArrayList<>();
      if (kind == Kind.UPDATE) {
        dropped.addAll(parameters(List.of(xml), "defaults").keySet());
        Stream.of(appends, invariants).forEach(list -> dropped.addAll(list.keySet()));
      } else {
        Stream.of(defaults, appends, invariants).forEach(list -> dropUnusable(list, dropped));
      }
      DroppedConfigReporter.list("parameters of the handler " + name, dropped, report);
    }
    return new DeclaredHandler(
        name,
        kind,
        Collections.unmodifiableMap(defaults),
        Collections.unmodifiableMap(appends),
        Collections.unmodifiableMap(invariants),
        List.copyOf(names),
        !PluginOptions.named(xml, "components").isEmpty(),
        problem);
  }

  private static Optional<String> problem(
      Element xml, Kind kind, List<String> missing, Map<String, List<String>> invariants) {
    String name = DeclaredSchema.nameOf(xml);
    if (kind == Kind.OTHER) {
      return Optional.of(
          "the class " + xml.attribute("class").orElse("that it lacks") + " is not supported");
    } else if (kind == Kind.UPDATE && !name.matches("/update(/(json|csv|json/docs))?")) {
      return Optional.of("writes go to /update");
    } else if (!missing.isEmpty()) {
      return Optional.of("it needs the component " + String.join(" and ", missing));
    }
    return invariants.getOrDefault("wt", List.of()).stream()
        .filter(TEMPLATE_WRITERS::contains)
        .findFirst()
        .map(format -> "wt=" + format + " is not supported");
  }

  /** Removes the parameters that would fail every request. */
  private void dropUnusable(Map<String, List<String>> parameters, List<String> dropped) {
    for (String name : List.copyOf(parameters.keySet())) {
      String value = parameters.getOrDefault(name, List.of("")).get(0);
      if (name.equals("df") && schema.field(value).filter(IndexField::searchable).isEmpty()) {
        dropped.add("df=" + value + ", which is not an indexed field");
        parameters.remove(name);
      } else if (name.startsWith("v.")
          || (name.equals("distrib") && !value.equals("true"))
          || (name.equals("wt") && TEMPLATE_WRITERS.contains(value))) {
        dropped.add(name + "=" + value);
        parameters.remove(name);
      }
    }
  }

  private boolean isServed(String component) {
    return components.containsKey(component)
        || DeclaredComponent.STANDARD.contains(component)
        || component.equals("spellcheck");
  }

  private boolean hasNoChecker(String component) {
    return components.get(component) instanceof DeclaredComponent.SpellCheck checkers
        && checkers.checkers().usable().isEmpty();
  }

  private static List<String> componentNames(Element handler) {
    Map<String, List<String>> lists = PluginOptions.valuesOf(List.of(handler));
    return Stream.of(
            lists.getOrDefault("first-components", List.of()),
            lists.getOrDefault("components", DeclaredComponent.STANDARD),
            lists.getOrDefault("last-components", List.of()))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  private static Map<String, List<String>> parameters(List<Element> owners, String list) {
    return new LinkedHashMap<>(
        PluginOptions.valuesOf(
            owners.stream().flatMap(owner -> PluginOptions.named(owner, list).stream()).toList()));
  }

  /** Whether a handler names an {@code <initParams>}, or is under one of its paths. */
  private static boolean applies(Element initParams, Element handler) {
    String name = DeclaredSchema.nameOf(handler);
    return items(handler, "initParams").anyMatch(own -> initParams.has("name", own))
        || items(initParams, "path").anyMatch(pattern -> isUnder(pattern, name));
  }

  private static boolean isUnder(String pattern, String path) {
    if (!pattern.endsWith("/*") && !pattern.endsWith("/**")) {
      return pattern.equals(path);
    }
    String parent = pattern.substring(0, pattern.lastIndexOf('/') + 1);
    return (path + "/").startsWith(parent)
        && (pattern.endsWith("**") || path.indexOf('/', parent.length()) < 0);
  }

  private static Stream<String> items(Element element, String attribute) {
    return element.attribute(attribute).stream()
        .flatMap(list -> Stream.of(list.split("\\s*,\\s*", -1)));
  }

  private static String className(Element plugIn) {
    return ClassNames.ofPlugIn(plugIn.attribute("class").orElse(""));
  }
}
