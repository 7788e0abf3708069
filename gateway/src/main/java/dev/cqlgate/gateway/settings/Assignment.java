package dev.cqlgate.gateway.settings;

import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The value that one source gives to one key.
 *
 * @param origin where it was set, for error messages: a file and line, a variable or a flag
 * @param texts one string, the items of a list, or nothing if the value was left empty
 */
record Assignment(String origin, String key, List<String> texts) {
  static Assignment of(String origin, String key, String text) {
    return new Assignment(origin, key, text.isEmpty() ? List.of() : List.of(text));
  }

  /** The value for the key's record component. */
  Object valueFor(Key target) {
    if (target.isList()) {
      return texts.stream()
          .flatMap(text -> Arrays.stream(text.split(",", -1)))
          .filter(text -> !text.isBlank())
          .map(text -> parse(target, text))
          .toList();
    }
    if (texts.size() > 1) {
      throw error(key + " takes one value, not a list");
    }
    Optional<Object> value = texts.stream().findFirst().map(text -> parse(target, text));
    if (target.isOptional()) {
      return value;
    }
    return value.orElseThrow(
        () ->
            error(
                key
                    + " has no value. Write "
                    + ValueType.of(target.valueClass()).expected()
                    + ", or leave it out for the default"));
  }

  String describe(Key target) {
    String value = String.join(", ", texts);
    boolean hidden = target.valueClass() == Secret.class && !value.isEmpty();
    return "%-60s # %s".formatted(key + ": " + (hidden ? new Secret(value) : value), origin);
  }

  StartupException error(String problem) {
    return new StartupException(origin + ": " + problem);
  }

  private Object parse(Key target, String text) {
    ValueType type = ValueType.of(target.valueClass());
    Object value;
    try {
      // Blanks may be part of a password.
      value = type.parser().apply(target.valueClass() == Secret.class ? text : text.strip());
      // In a list, a host need not resolve yet, since it may start later.
      if (value instanceof InetSocketAddress address
          && address.isUnresolved()
          && !target.isList()) {
        throw new IllegalArgumentException(text);
      }
    } catch (IllegalArgumentException | ArithmeticException e) {
      String shown = text.replaceFirst("//[^/]*@", "//...@");
      throw error(key + " cannot be '" + shown + "'. Write " + type.expected());
    }
    Setting setting = target.setting();
    String min = setting.min().isEmpty() && value instanceof Number ? "0" : setting.min();
    if (!min.isEmpty() && compare(value, type.parser().apply(min)) < 0) {
      throw error(key + " cannot be " + text + ". Write at least " + min);
    }
    if (!setting.max().isEmpty() && compare(value, type.parser().apply(setting.max())) > 0) {
      throw error(key + " cannot be " + text + ". Write at most " + setting.max());
    }
    return value;
  }

  @SuppressWarnings("unchecked") // One parser made both, and only ordered types have bounds.
  private static int compare(Object value, Object bound) {
    return ((Comparable<Object>) value).compareTo(bound);
  }
}
