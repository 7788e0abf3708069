package dev.cqlgate.cli.dsetool;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.OptionValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A command with its table and its {@code key=value} words.
 *
 * @param core empty only where the status of every index is asked for
 * @param options keyed by their canonical spelling
 */
record Invocation(Verb verb, String core, Map<String, String> options) {
  private static final Set<String> TEXT_KEYS =
      Set.of("schema", "solrconfig", "coreOptions", "coreOptionsInline", "name", "file");

  /** Validates all that it can, so that a mistake fails before any file is uploaded. */
  static Invocation parse(List<String> words) {
    Verb verb = Verb.named(words.get(0));
    if (words.size() == 1 && verb == Verb.CORE_INDEXING_STATUS) {
      return new Invocation(verb, "", Map.of());
    }
    if (words.size() == 1 || !words.get(1).matches("[^./=]+\\.[^./=]+")) {
      throw new UsageException(verb + " must be followed by KEYSPACE.TABLE");
    }
    Map<String, String> options = new LinkedHashMap<>();
    for (String word : words.subList(2, words.size())) {
      String[] parts = word.split("=", 2);
      if (parts.length != 2 || verb.keys().isEmpty()) {
        throw new UsageException(
            "%s does not take '%s'; after the table come only its key=value words"
                .formatted(verb, word));
      }
      try {
        String key = OptionValues.oneOf("key", parts[0], verb.keys());
        String value =
            TEXT_KEYS.contains(key) ? parts[1] : String.valueOf(OptionValues.flag(key, parts[1]));
        if (options.put(key, value) != null) {
          throw new UsageException(key + " is given twice");
        }
      } catch (SchemaException e) {
        throw new UsageException(String.valueOf(e.getMessage()));
      }
    }
    return new Invocation(verb, words.get(1).replace("\"", ""), options);
  }

  Optional<String> text(String key) {
    return Optional.ofNullable(options.get(key));
  }

  String required(String key) {
    return text(key).orElseThrow(() -> new UsageException(verb + " needs " + key + "=..."));
  }

  boolean isOn(String key) {
    return Boolean.parseBoolean(options.get(key));
  }

  /** The options that are true or false, which the gateway takes under the same names. */
  Map<String, String> flags() {
    Map<String, String> flags = new LinkedHashMap<>(options);
    flags.keySet().removeAll(TEXT_KEYS);
    return flags;
  }
}
