package dev.cqlgate.schema.generate;

import dev.cqlgate.schema.TextForm;
import dev.cqlgate.schema.xml.OptionValues;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The options of a column in the COLUMNS clause.
 *
 * @param own those written for the column or a parent of it, by their canonical names
 * @param general those written for {@code *}, which are ignored for columns that they do not apply
 *     to
 */
record ColumnOptions(Map<String, String> own, Map<String, String> general) {
  static final String AS = "as";
  static final String COPY_FIELD = "copyField";
  static final String DOC_VALUES = "docValues";
  static final String EXCLUDED = "excluded";
  static final String INDEXED = "indexed";
  static final String LOWER_CASE = "lowerCase";

  static final ColumnOptions NONE = new ColumnOptions(Map.of(), Map.of());

  private static final List<String> NAMES =
      List.of(AS, COPY_FIELD, DOC_VALUES, EXCLUDED, INDEXED, LOWER_CASE);

  /** Validates the options, and returns them by their canonical names. */
  static Map<String, String> checked(Map<String, String> written) {
    Map<String, String> options = new HashMap<>();
    written.forEach(
        (typed, value) -> {
          String name = OptionValues.oneOf("column option", typed, NAMES);
          Object read =
              name.equals(AS) ? TextForm.parse(value) : OptionValues.flag("Option " + name, value);
          options.put(name, read.toString());
        });
    return options;
  }

  Optional<Boolean> flag(String name) {
    return value(name).map(Boolean::valueOf);
  }

  boolean isOn(String name) {
    return flag(name).orElse(false);
  }

  Optional<TextForm> textForm() {
    return value(AS).map(TextForm::parse);
  }

  /** Whether the option was set for this column in particular, and not to false. */
  boolean isSetExplicitly(String name) {
    return !own.getOrDefault(name, "false").equals("false");
  }

  private Optional<String> value(String name) {
    return Optional.ofNullable(own.getOrDefault(name, general.get(name)));
  }
}
