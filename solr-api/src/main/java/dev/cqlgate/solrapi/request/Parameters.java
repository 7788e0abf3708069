package dev.cqlgate.solrapi.request;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The parameters of a request, in their order. A name may have several values. Immutable. A value
 * of the wrong form throws {@link InvalidSearchException}.
 */
public final class Parameters {
  public static final Parameters NONE = new Parameters(Map.of());

  /** The length is limited because queries are translated on a thread that serves others too. */
  private static final int MAX_CHARS = 1 << 20;

  /** A {@code $name}, or the <code>{"param": "name"}</code> of JSON. */
  private static final Pattern REFERENCE =
      Pattern.compile("(?:\\$\\{?|\\bparam[\"']?\\s*+:\\s*+)[\"']?([\\p{L}\\p{N}_.-]++)");

  /** Solr's ways to other collections, hosts and files. A reference does not make them known. */
  private static final Pattern NEVER_KNOWN =
      Pattern.compile("shards?(\\..*)?|collection|distrib|isShard|_route_|stream\\..*");

  private final Map<String, List<String>> values = new LinkedHashMap<>();
  private final Set<String> known = new HashSet<>();

  public Parameters(Map<String, List<String>> values) {
    values.forEach((name, list) -> this.values.put(name, List.copyOf(list)));
  }

  /** From names and values in turn. */
  public static Parameters of(String... namesAndValues) {
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      values
          .computeIfAbsent(namesAndValues[i], absent -> new ArrayList<>())
          .add(namesAndValues[i + 1]);
    }
    return new Parameters(values);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(values.keySet());
  }

  public Map<String, List<String>> asMap() {
    return Collections.unmodifiableMap(values);
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  public List<String> all(String name) {
    return values.getOrDefault(name, List.of());
  }

  /** The first value, which is the one that Solr takes where it needs only one. */
  public Optional<String> text(String name) {
    List<String> given = all(name);
    return given.isEmpty() ? Optional.empty() : Optional.of(given.get(0));
  }

  public Optional<Boolean> flag(String name) {
    return text(name).map(value -> parseFlag(name, value));
  }

  /** Whether a flag is given and true. */
  public boolean isOn(String name) {
    return flag(name).orElse(false);
  }

  public Optional<Integer> integer(String name, int min) {
    return text(name).map(value -> parseInteger(name, value, min));
  }

  public Optional<Double> number(String name) {
    return text(name)
        .map(
            value -> {
              try {
                return Double.valueOf(value.strip());
              } catch (NumberFormatException notANumber) {
                throw wrongValue(name, "a number", value);
              }
            });
  }

  /** These, and those defaults whose names they lack. */
  public Parameters withDefaults(Parameters defaults) {
    return merged(defaults, (own, other) -> own);
  }

  /** These, with more values after their own. */
  public Parameters withAppended(Parameters more) {
    return merged(more, (own, other) -> Stream.concat(own.stream(), other.stream()).toList());
  }

  /** These, with the others in place of those of the same names. */
  public Parameters withOverrides(Parameters overrides) {
    return merged(overrides, (own, other) -> other);
  }

  public Parameters without(Predicate<String> names) {
    Parameters rest = copy();
    rest.values.keySet().removeIf(names);
    return rest;
  }

  /** These, with more names that {@link #requireKnown} lets pass. */
  public Parameters knowing(Collection<String> names) {
    Parameters more = copy();
    more.known.addAll(names);
    return more;
  }

  /** The names that any value refers to. */
  public Set<String> referredNames() {
    Set<String> names = new HashSet<>();
    for (List<String> list : values.values()) {
      list.forEach(
          value -> REFERENCE.matcher(value).results().forEach(found -> names.add(found.group(1))));
    }
    return names;
  }

  boolean anyValue(Predicate<String> test) {
    return values.values().stream().anyMatch(list -> list.stream().anyMatch(test));
  }

  /** Refuses a search whose text has grown to this length. */
  public static void checkLength(long chars) {
    if (chars > MAX_CHARS) {
      throw new InvalidSearchException(
          "The parameters of a search can have %s characters, with their macros and JSON expanded"
              .formatted(MAX_CHARS));
    }
  }

  /** The characters of all names and values. */
  public long length() {
    long length = 0;
    for (Map.Entry<String, List<String>> parameter : values.entrySet()) {
      for (String value : parameter.getValue()) {
        length += parameter.getKey().length() + value.length();
      }
    }
    return length;
  }

  /** Refuses the first parameter that is neither accepted nor referred to, by its name. */
  public void requireKnown(Predicate<String> accepted) {
    List<String> others = values.keySet().stream().filter(accepted.negate()).toList();
    Set<String> referred = others.isEmpty() ? Set.of() : referredNames();
    for (String name : others) {
      if (NEVER_KNOWN.matcher(name).matches()
          || !(known.contains(name) || referred.contains(name))) {
        throw new InvalidSearchException(
            "The parameter %s is unknown here, or is not supported. Remove it"
                .formatted(quote(name)));
      }
    }
  }

  public static boolean parseFlag(String name, String value) {
    return switch (value.strip().toLowerCase(Locale.ROOT)) {
      case "true", "on", "yes" -> true;
      case "false", "off", "no" -> false;
      default -> throw wrongValue(name, "true or false", value);
    };
  }

  public static int parseInteger(String name, String value, int min) {
    try {
      int number = Integer.parseInt(value.strip());
      if (number >= min) {
        return number;
      }
    } catch (NumberFormatException notANumber) {
      // The same error as for a number that is too small.
    }
    throw wrongValue(name, "a whole number from " + min + " to " + Integer.MAX_VALUE, value);
  }

  public static InvalidSearchException wrongValue(String name, String expected, String value) {
    return new InvalidSearchException(
        "The parameter %s must be %s, not %s".formatted(quote(name), expected, quote(value)));
  }

  private Parameters merged(Parameters other, BinaryOperator<List<String>> ofBoth) {
    if (other.values.isEmpty()) {
      return this;
    }
    Parameters merged = copy();
    merged.known.addAll(other.known);
    other.values.forEach((name, list) -> merged.values.merge(name, list, ofBoth));
    return merged;
  }

  private Parameters copy() {
    Parameters copy = new Parameters(values);
    copy.known.addAll(known);
    return copy;
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
