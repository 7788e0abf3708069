package dev.cqlgate.cli.dsetool;

import dev.cqlgate.types.text.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The commands, each with the keys that it takes. */
enum Verb {
  CREATE_CORE(
      "schema solrconfig generateResources reindex recovery deleteAll distributed coreOptions coreOptionsInline"),
  RELOAD_CORE("schema solrconfig reindex deleteAll distributed coreOptions coreOptionsInline"),
  UNLOAD_CORE("deleteResources deleteDataDir distributed"),
  GET_CORE_SCHEMA("current"),
  GET_CORE_CONFIG("current"),
  CORE_INDEXING_STATUS(""),
  INFER_SOLR_SCHEMA("coreOptions coreOptionsInline"),
  WRITE_RESOURCE("name file"),
  READ_RESOURCE("name");

  private final String keys;

  Verb(String keys) {
    this.keys = keys;
  }

  static Verb named(String typed) {
    List<String> names = Stream.of(values()).map(Verb::toString).toList();
    if (!names.contains(typed)) {
      throw new UsageException(
          "Unknown command '%s'.%s Only the commands for search indexes exist"
              .formatted(typed, Spelling.hint(typed, names)));
    }
    return values()[names.indexOf(typed)];
  }

  /** Lines for the help. */
  static String[] synopses() {
    return Stream.of(values())
        .map(
            verb ->
                "  %-22s%s".formatted(verb, verb.keys.replaceAll("\\w+", "$0=")).stripTrailing())
        .map(line -> line.replaceFirst("(.{80}\\S*) ", "$1%n" + " ".repeat(24)))
        .toArray(String[]::new);
  }

  List<String> keys() {
    return keys.isEmpty() ? List.of() : List.of(keys.split(" ", -1));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
