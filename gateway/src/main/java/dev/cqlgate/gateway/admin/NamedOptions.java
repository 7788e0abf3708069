package dev.cqlgate.gateway.admin;

import dev.cqlgate.schema.xml.OptionValues;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The options of a statement or of an HTTP request. A name that is not known is an error. */
public final class NamedOptions {
  private final Map<String, String> values = new HashMap<>();

  /** Names are case-insensitive. {@code kind} is the word for an option in error messages. */
  public NamedOptions(String kind, Map<String, String> written, String... known) {
    written.forEach(
        (name, value) -> values.put(OptionValues.oneOf(kind, name, List.of(known)), value));
  }

  public boolean flag(String name, boolean byDefault) {
    return text(name).map(value -> OptionValues.flag(name, value)).orElse(byDefault);
  }

  public Optional<String> text(String name) {
    return Optional.ofNullable(values.get(name));
  }
}
