package dev.cqlgate.gateway.settings;

import dev.cqlgate.types.text.Spelling;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers settings from their sources. A later source overrides an earlier one. */
public final class SettingsLoader {
  /** The variable that names the settings file. It is not a setting itself. */
  public static final String FILE_VARIABLE = "CQLGATE_CONFIG";

  private static final Logger LOG = LoggerFactory.getLogger(SettingsLoader.class);
  private static final int MAX_TYPO_DISTANCE = 2;

  private final Map<String, Key> keys = Key.settings();
  private final Map<String, Assignment> assignments = new HashMap<>();

  /** Reads a YAML file. */
  public SettingsLoader file(Path file) {
    SettingsFile.read(file).forEach(this::assign);
    return this;
  }

  /** Reads the {@code CQLGATE_*} variables of an environment. Empty ones count as unset. */
  public SettingsLoader variables(Map<String, String> environment) {
    Set<String> known = new LinkedHashSet<>(List.of(FILE_VARIABLE));
    for (Key key : keys.values()) {
      for (String variable : key.variables()) {
        known.add(variable);
        String text = environment.getOrDefault(variable, "");
        if (!text.isEmpty()) {
          assign(Assignment.of(variable, key.name(), text));
        }
      }
    }
    for (String variable : environment.keySet()) {
      if (variable.startsWith("CQLGATE_") && !known.contains(variable)) {
        reportUnknown(variable, Spelling.nearest(variable, known));
      }
    }
    return this;
  }

  /** Sets one dotted key. Error messages name the flag as its source. */
  public SettingsLoader flag(String flag, String key, String text) {
    assign(Assignment.of(flag, key, text));
    return this;
  }

  /** The settings gathered so far, with defaults for the rest. */
  public Settings load() {
    return (Settings) construct("settings", Settings.class, Key.topLevel());
  }

  /** A line for each setting, with its value and where that came from. Passwords are hidden. */
  public List<String> describe() {
    return keys.values().stream().map(key -> assignmentOf(key).describe(key)).toList();
  }

  /**
   * Fails only for a likely typo, since Kubernetes adds variables that are named after services.
   */
  private static void reportUnknown(String variable, String nearest) {
    if (Spelling.distance(variable, nearest) <= MAX_TYPO_DISTANCE) {
      throw new StartupException(variable + ": no such setting. Did you mean " + nearest + "?");
    }
    LOG.warn("Ignoring {}, which is not a setting. The nearest is {}", variable, nearest);
  }

  private void assign(Assignment assignment) {
    Key key = keys.get(assignment.key());
    if (key != null) {
      // A bad value is a mistake even if a later source overrides it.
      assignment.valueFor(key);
      assignments.put(key.name(), assignment);
      return;
    }
    for (String name : keys.keySet()) {
      if (assignment.key().startsWith(name + ".")) {
        throw assignment.error(
            name + " takes a value, and has no keys below it. Quote a value that has punctuation");
      }
    }
    List<String> inside =
        keys.keySet().stream().filter(name -> name.startsWith(assignment.key() + ".")).toList();
    if (inside.isEmpty()) {
      throw assignment.error(
          "no setting is called "
              + assignment.key()
              + ". Did you mean "
              + suggestion(assignment.key())
              + "?");
    }
    if (!assignment.texts().isEmpty()) {
      throw assignment.error(
          assignment.key()
              + " is a section, and takes no value. Did you mean "
              + inside.get(0)
              + "?");
    }
  }

  /** The nearest key, which may be one of the same name in another section. */
  private String suggestion(String typed) {
    String nearest = Spelling.nearest(typed, keys.keySet());
    if (Spelling.distance(typed, nearest) <= MAX_TYPO_DISTANCE) {
      return nearest;
    }
    String lastName = typed.substring(typed.lastIndexOf('.') + 1);
    return keys.values().stream()
        .filter(key -> Spelling.distance(lastName, key.lastName()) <= MAX_TYPO_DISTANCE)
        .min(Comparator.comparingInt(key -> Spelling.distance(lastName, key.lastName())))
        .map(Key::name)
        .orElse(nearest);
  }

  private Object valueOf(Key key) {
    if (key.isSection()) {
      return construct(key.name(), key.component().getType(), key.children());
    }
    return assignmentOf(key).valueFor(key);
  }

  private Assignment assignmentOf(Key key) {
    return assignments.getOrDefault(
        key.name(), Assignment.of("default", key.name(), key.setting().byDefault()));
  }

  private Object construct(String section, Class<?> record, List<Key> components) {
    Class<?>[] types =
        components.stream().map(key -> key.component().getType()).toArray(Class<?>[]::new);
    Object[] arguments = components.stream().map(this::valueOf).toArray();
    try {
      return record.getDeclaredConstructor(types).newInstance(arguments);
    } catch (InvocationTargetException e) {
      String sources =
          components.stream()
              .map(key -> assignments.get(key.name()))
              .filter(Objects::nonNull)
              .map(Assignment::origin)
              .distinct()
              .collect(Collectors.joining("; "));
      throw new StartupException(
          sources + ": in " + section + ", " + e.getTargetException().getMessage(), e);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot make " + record, e);
    }
  }
}
