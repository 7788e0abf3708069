package dev.cqlgate.gateway.settings;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A setting or a section under its dotted name, as read from the records' annotations. */
record Key(String name, RecordComponent component) {
  /** The keys directly inside {@link Settings}. */
  static List<Key> topLevel() {
    return inside("", Settings.class);
  }

  /** Every setting by name, without the sections. */
  static Map<String, Key> settings() {
    Map<String, Key> settings = new LinkedHashMap<>();
    topLevel().stream().flatMap(Key::leaves).forEach(key -> settings.put(key.name(), key));
    return settings;
  }

  private static List<Key> inside(String prefix, Class<?> section) {
    return Arrays.stream(section.getRecordComponents())
        .map(component -> new Key(prefix + keyName(component), component))
        .toList();
  }

  private static String keyName(RecordComponent component) {
    Setting setting = component.getAnnotation(Setting.class);
    return setting == null || setting.key().isEmpty()
        ? snakeCase(component.getName())
        : setting.key();
  }

  private static String snakeCase(String name) {
    return name.replaceAll("(?<=[a-z0-9])(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
  }

  boolean isSection() {
    return component.isAnnotationPresent(Section.class);
  }

  List<Key> children() {
    return inside(name + ".", component.getType());
  }

  Stream<Key> leaves() {
    return isSection() ? children().stream().flatMap(Key::leaves) : Stream.of(this);
  }

  Setting setting() {
    return component.getAnnotation(Setting.class);
  }

  /** The name without its sections. */
  String lastName() {
    return keyName(component);
  }

  /** The environment variables that set this key. Where both are set, the last wins. */
  List<String> variables() {
    String regular = "CQLGATE_" + snakeCase(name).replace('.', '_').toUpperCase(Locale.ROOT);
    return setting().variable().isEmpty()
        ? List.of(regular)
        : List.of(regular, setting().variable());
  }

  boolean isList() {
    return component.getType() == List.class;
  }

  boolean isOptional() {
    return component.getType() == Optional.class;
  }

  /** The class of the value, or of each value of a list. */
  Class<?> valueClass() {
    return component.getGenericType() instanceof ParameterizedType wrapper
        ? (Class<?>) wrapper.getActualTypeArguments()[0]
        : component.getType();
  }
}
