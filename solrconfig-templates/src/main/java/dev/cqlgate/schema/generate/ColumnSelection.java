package dev.cqlgate.schema.generate;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.types.TableShape;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a COLUMNS clause: which columns and members are indexed, and with which options. */
final class ColumnSelection {
  /** DSE added this column to every indexed table. It never holds a value. */
  private static final String QUERY_COLUMN = "solr_query";

  private final TableShape table;
  private final Map<String, Map<String, String>> named = new HashMap<>();
  private final Optional<Map<String, String>> star;

  ColumnSelection(TableShape table, List<ColumnChoice> choices) {
    this.table = table;
    Map<String, String> general = choices.isEmpty() ? Map.of() : null;
    for (ColumnChoice choice : choices) {
      Map<String, String> options = ColumnOptions.checked(choice.options());
      boolean repeated;
      if (choice.path().isEmpty()) {
        repeated = general != null;
        general = options;
      } else {
        repeated = named.put(ValuePath.require(table, choice.path()).name(), options) != null;
      }
      if (repeated) {
        String name = choice.path().isEmpty() ? "*" : String.join(".", choice.path());
        throw new SchemaException("COLUMNS names " + name + " twice. Join the two into one");
      }
    }
    this.star = Optional.ofNullable(general);
  }

  /** The chosen paths in the table's order, each parent before its members. */
  Map<ValuePath, ColumnOptions> chosen() {
    Map<ValuePath, ColumnOptions> chosen = new LinkedHashMap<>();
    table.columns().stream()
        .filter(column -> column.isPrimaryKey() || !column.name().equals(QUERY_COLUMN))
        .forEach(column -> chosen.putAll(chosen(ValuePath.of(column), Optional.empty())));
    return chosen;
  }

  private Map<ValuePath, ColumnOptions> chosen(
      ValuePath path, Optional<Map<String, String>> ofParent) {
    Optional<Map<String, String>> own = Optional.ofNullable(named.get(path.name()));
    Optional<Map<String, String>> listed = own.or(() -> ofParent);
    // A named column ignores the options of *. Members inherit their parent's options where those
    // apply.
    ColumnOptions options =
        new ColumnOptions(
            own.orElse(Map.of()),
            own.isPresent() ? Map.of() : listed.or(() -> star).orElse(Map.of()));
    boolean isKey = path.column().isPrimaryKey();
    if (isKey && options.isSetExplicitly(ColumnOptions.EXCLUDED)) {
      throw new SchemaException(
          ("Column %s is part of the primary key, which is always in the index."
                  + " Use {indexed: false} to keep it from being searched")
              .formatted(path.name()));
    }
    Map<ValuePath, ColumnOptions> members = new LinkedHashMap<>();
    path.members().forEach(member -> members.putAll(chosen(member, listed)));
    boolean wanted =
        (listed.isPresent() || star.isPresent()) && !options.isOn(ColumnOptions.EXCLUDED);
    Map<ValuePath, ColumnOptions> chosen = new LinkedHashMap<>();
    if (isKey || wanted || !members.isEmpty()) {
      chosen.put(path, options);
      chosen.putAll(members);
    }
    return chosen;
  }
}
