package dev.cqlgate.solrapi.highlight;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.solrapi.highlight.HighlightOption.Method;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.SolrParameters;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The checked options of one request's highlighting, for all fields and for single ones. */
final class HighlightOptions {
  private static final Pattern FOR_FIELD = Pattern.compile("f\\.(.+?)\\.(hl\\..+)");

  /** The options that the gateway applies, or that name what Solr does anyway. */
  private static final Set<String> NOT_FOR_SOLR =
      Set.of(
          "hl.method",
          "hl.alternateField",
          "hl.maxAlternateFieldLength",
          "hl.highlightAlternate",
          "hl.formatter",
          "hl.offsetSource",
          "hl.queryFieldPattern");

  private static final String ALL_FIELDS = "";

  private final Map<String, Map<HighlightOption, String>> byField = new HashMap<>();
  private final boolean original;

  HighlightOptions(Parameters given, Consumer<String> warnings) {
    Map<Method, String> examples = new EnumMap<>(Method.class);
    for (String name : given.names()) {
      Matcher forField = FOR_FIELD.matcher(name);
      String field = forField.matches() ? forField.group(1) : ALL_FIELDS;
      Optional<HighlightOption> option = option(name);
      if (option.isPresent()) {
        String value = option.get().check().apply(name, given.text(name).orElseThrow());
        byField.computeIfAbsent(field, absent -> new HashMap<>()).put(option.get(), value);
        examples.putIfAbsent(method(option.get(), value), name);
      }
    }
    original =
        given
            .text("hl.method")
            .map(method -> !method.equals("unified"))
            .orElse(
                examples.containsKey(Method.ORIGINAL) || examples.containsKey(Method.FAST_VECTOR));
    for (Method unused : List.of(original ? Method.UNIFIED : Method.ORIGINAL, Method.FAST_VECTOR)) {
      if (examples.containsKey(unused)) {
        warnings.accept(
            "%s has no effect, since the %s highlighter serves this search"
                .formatted(quote(examples.get(unused)), methodName()));
      }
    }
  }

  static boolean accepts(String parameter) {
    return option(parameter).isPresent();
  }

  boolean isOriginal() {
    return original;
  }

  /** The values of an option, for any field. */
  List<String> all(String name) {
    HighlightOption option = HighlightOption.named(name).orElseThrow();
    return byField.values().stream().map(own -> own.get(option)).filter(Objects::nonNull).toList();
  }

  /** The options of one field. */
  Parameters of(String field) {
    Map<String, List<String>> values = new HashMap<>();
    for (String source : List.of(ALL_FIELDS, field)) {
      byField
          .getOrDefault(source, Map.of())
          .forEach((option, value) -> values.put(option.name(), List.of(value)));
    }
    // Each highlighter has its own name for a tag, and here either takes both.
    for (String side : List.of("pre", "post")) {
      List<String> names = List.of("hl.tag." + side, "hl.simple." + side);
      Optional.ofNullable(values.get(names.get(original ? 1 : 0)))
          .or(() -> Optional.ofNullable(values.get(names.get(original ? 0 : 1))))
          .ifPresent(tag -> names.forEach(name -> values.put(name, tag)));
    }
    return new Parameters(values);
  }

  /** Adds the options that hold for all fields. Solr reads some of them only so. */
  void addTo(SolrParameters request) {
    request.add("hl", true).add("hl.method", methodName());
    addTo(request, "", of(ALL_FIELDS));
  }

  void addTo(SolrParameters request, IndexField field) {
    if (byField.containsKey(field.name())) {
      addTo(request, "f." + field.solrName() + ".", of(field.name()));
    }
  }

  private void addTo(SolrParameters request, String prefix, Parameters options) {
    for (String name : options.names()) {
      Method method = HighlightOption.named(name).orElseThrow().method();
      String value = options.text(name).orElseThrow();
      boolean applies =
          method == Method.ANY || method == (original ? Method.ORIGINAL : Method.UNIFIED);
      // Solr knows its default encoder and fragmenter by the empty name.
      boolean isDefault =
          (name.equals("hl.encoder") && !value.equals("html"))
              || (name.equals("hl.fragmenter") && value.equals("gap"));
      if (applies && !NOT_FOR_SOLR.contains(name)) {
        request.add(prefix + name, isDefault ? "" : value);
      }
    }
  }

  private String methodName() {
    return original ? "original" : "unified";
  }

  private static Method method(HighlightOption option, String value) {
    if (!option.name().equals("hl.method")) {
      return option.method();
    }
    return switch (value) {
      case "unified" -> Method.UNIFIED;
      case "original" -> Method.ORIGINAL;
      default -> Method.FAST_VECTOR;
    };
  }

  private static Optional<HighlightOption> option(String parameter) {
    Matcher forField = FOR_FIELD.matcher(parameter);
    return HighlightOption.named(forField.matches() ? forField.group(2) : parameter);
  }
}
