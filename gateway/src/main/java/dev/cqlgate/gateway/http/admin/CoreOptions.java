package dev.cqlgate.gateway.http.admin;

import dev.cqlgate.gateway.admin.NamedOptions;
import dev.cqlgate.schema.generate.ColumnChoice;
import dev.cqlgate.schema.generate.IndexRequest;
import dev.cqlgate.session.RequestException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Translates dsetool's core options to the matching clauses of CREATE SEARCH INDEX. */
final class CoreOptions {
  private static final Map<String, String> CONFIG_SHORTCUTS =
      Map.of(
          "auto_soft_commit_max_time", "autoCommitTime",
          "default_query_field", "defaultQueryField",
          "directory_factory_class", "directoryFactoryClass",
          "index_merge_factor", "mergeFactor",
          "index_ram_buffer_size", "ramBufferSize",
          "rt", "realtime",
          "type_mapping_version", "typeMappingVersion");

  private static final String INCLUDE = "include_columns";
  private static final String EXCLUDE = "exclude_columns";
  private static final String DOC_VALUES = "generate_docvalues_for_fields";
  private static final String PROFILES = "resource_generation_profiles";
  private static final String LENIENT = "lenient";
  private static final String STRING_COPIES = "enable_string_copy_fields";
  private static final String TOKENIZED_COPIES = "enable_tokenized_text_copy_fields";
  private static final String STAR = "*";

  private CoreOptions() {}

  /** Reads {@code key:value#key:value}, where a value may be a list with commas. */
  static IndexRequest parse(String inline) {
    Stream<String> others =
        Stream.of(INCLUDE, EXCLUDE, DOC_VALUES, PROFILES, LENIENT, STRING_COPIES, TOKENIZED_COPIES);
    String[] known =
        Stream.concat(CONFIG_SHORTCUTS.keySet().stream(), others).sorted().toArray(String[]::new);
    NamedOptions options = new NamedOptions("core option", pairs(inline), known);
    Map<String, String> config = new HashMap<>();
    CONFIG_SHORTCUTS.forEach(
        (option, shortcut) -> options.text(option).ifPresent(value -> config.put(shortcut, value)));
    return new IndexRequest(
        columns(options), list(options, PROFILES), config, options.flag(LENIENT, false));
  }

  private static Map<String, String> pairs(String inline) {
    Map<String, String> pairs = new HashMap<>();
    for (String pair : inline.split("#", -1)) {
      if (pair.isBlank()) {
        continue;
      }
      String[] parts = pair.split(":", 2);
      if (parts.length != 2 || pairs.put(parts[0].strip(), unquoted(parts[1])) != null) {
        throw RequestException.invalid(
            "Cannot read the core option '%s'. Write each once, as in lenient:true#include_columns:a,b"
                .formatted(pair));
      }
    }
    return pairs;
  }

  private static List<ColumnChoice> columns(NamedOptions options) {
    List<String> included = list(options, INCLUDE);
    List<String> docValues = list(options, DOC_VALUES);
    List<String> excluded = list(options, EXCLUDE);
    // Either option indexes each text column both tokenized and whole.
    boolean bothForms = options.flag(STRING_COPIES, false) || options.flag(TOKENIZED_COPIES, false);
    Map<String, String> general = new HashMap<>(bothForms ? Map.of("as", "both") : Map.of());
    if (docValues.contains(STAR)) {
      general.put("docValues", "true");
    }
    Map<String, Map<String, String>> chosen = new LinkedHashMap<>();
    (included.isEmpty() ? List.of(STAR) : included)
        .forEach(name -> chosen.put(name, name.equals(STAR) ? general : Map.of()));
    docValues.stream()
        .filter(name -> !name.equals(STAR))
        .forEach(name -> chosen.put(name, Map.of("docValues", "true")));
    excluded.forEach(name -> chosen.put(name, Map.of("excluded", "true")));
    if (bothForms && !chosen.containsKey(STAR)) {
      throw RequestException.invalid(
          "Copies of text fields cannot be combined with include_columns. Use exclude_columns, or leave the copies out: by default each text is indexed in both forms.");
    }
    return chosen.entrySet().stream().map(each -> choice(each.getKey(), each.getValue())).toList();
  }

  private static ColumnChoice choice(String name, Map<String, String> options) {
    return new ColumnChoice(name.equals(STAR) ? List.of() : List.of(name), options);
  }

  private static List<String> list(NamedOptions options, String name) {
    return Stream.of(options.text(name).orElse("").replaceAll("^\\[|]$", "").split(",", -1))
        .map(CoreOptions::unquoted)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  private static String unquoted(String text) {
    return text.strip().replaceFirst("^(['\"])([^'\"]*)\\1$", "$2");
  }
}
