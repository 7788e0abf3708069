package dev.cqlgate.solrapi.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.solrapi.request.SolrJson;
import dev.cqlgate.translator.facet.Facet;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.text.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The members of one object in {@code json.facet}. It remembers which of them were asked for. */
final class JsonOptions {
  private final String path;
  private final Map<?, ?> members;
  private final Set<String> known = new TreeSet<>();

  /**
   * Wraps an object.
   *
   * @param path the names that lead to it, for errors
   */
  JsonOptions(String path, Object value) {
    this.path = path;
    if (!(value instanceof Map<?, ?> object)) {
      throw error("must be an object, not " + quote(SolrJson.write(value)));
    }
    this.members = object;
  }

  String path() {
    return path;
  }

  List<String> names() {
    return members.keySet().stream().map(String::valueOf).toList();
  }

  /** Empty for null too. */
  Optional<Object> value(String name) {
    known.add(name);
    return Optional.ofNullable(members.get(name));
  }

  Optional<JsonOptions> object(String name) {
    return value(name).map(value -> new JsonOptions(path + "." + name, value));
  }

  Optional<String> text(String name) {
    return typed(name, String.class, "a text");
  }

  Optional<Boolean> flag(String name) {
    return typed(name, Boolean.class, "true or false");
  }

  Optional<Number> number(String name) {
    return typed(name, Number.class, "a number");
  }

  Optional<Long> integer(String name, long min) {
    String expected = "a whole number" + (min == Long.MIN_VALUE ? "" : " of at least " + min);
    Optional<Long> given = typed(name, Long.class, expected);
    if (given.isPresent() && given.get() < min) {
      throw wrongValue(name, expected);
    }
    return given.map(number -> Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, number)));
  }

  /** A number or a text, as text. */
  Optional<String> scalar(String name) {
    return value(name).filter(Number.class::isInstance).map(Object::toString).or(() -> text(name));
  }

  Optional<String> choice(String name, String... choices) {
    Optional<String> given = text(name);
    if (given.isPresent() && !List.of(choices).contains(given.get())) {
      throw wrongValue(name, "one of " + String.join(", ", choices));
    }
    return given;
  }

  /** A list of texts, or one text with commas. */
  Optional<List<String>> texts(String name) {
    return value(name)
        .map(
            value -> {
              if (value instanceof String list) {
                return Facet.splitTags(list).stream().map(String::strip).toList();
              }
              if (!SolrJson.items(value).stream().allMatch(String.class::isInstance)) {
                throw wrongValue(name, "a list of texts");
              }
              return SolrJson.items(value).stream().map(String.class::cast).toList();
            });
  }

  /** Refuses the first member that nothing has asked for. */
  void requireKnown() {
    for (String name : names()) {
      if (!known.contains(name)) {
        throw error("has no option %s.%s".formatted(quote(name), Spelling.hint(name, known)));
      }
    }
  }

  InvalidSearchException missing(String name) {
    return error("needs " + quote(name));
  }

  InvalidSearchException wrongValue(String name, String expected) {
    Object value = members.get(name);
    return error(
        "needs %s to be %s, not %s"
            .formatted(
                quote(name), expected, value == null ? "null" : quote(SolrJson.write(value))));
  }

  InvalidSearchException error(String predicate) {
    return new InvalidSearchException(quote(path) + " " + predicate);
  }

  private <T> Optional<T> typed(String name, Class<T> type, String expected) {
    Optional<Object> given = value(name);
    if (given.isPresent() && !type.isInstance(given.get())) {
      throw wrongValue(name, expected);
    }
    return given.map(type::cast);
  }
}
