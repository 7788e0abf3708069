package dev.cqlgate.translator.lucene;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/**
 * The parameters of a request over HTTP, as its queries see them: through {@code $name}, and as the
 * defaults of local parameters. Their values are the user's text, which is rewritten where it is
 * used. One instance serves one search, on one thread.
 */
public final class UserParameters {
  /** Those of a search over CQL, which has none. */
  public static final UserParameters NONE = new UserParameters(Map.of(), false, name -> false);

  /** A few short parameters that each use the next one twice would take for ever to rewrite. */
  private static final long MAX_USED_CHARS = 2 << 20;

  private static final int CHARS_PER_USE = 100;
  private static final Set<String> HOLD_IN_JOINS = Set.of("q.op", "sow");

  private final Map<String, List<String>> values;
  private final boolean present;
  private final Predicate<String> isDefault;
  private final AtomicLong usedChars;

  public UserParameters(Map<String, List<String>> values) {
    this(values, true, name -> true);
  }

  private UserParameters(
      Map<String, List<String>> values, boolean present, Predicate<String> isDefault) {
    this(values, present, isDefault, new AtomicLong());
  }

  private UserParameters(
      Map<String, List<String>> values,
      boolean present,
      Predicate<String> isDefault,
      AtomicLong usedChars) {
    this.values = values;
    this.present = present;
    this.isDefault = isDefault;
    this.usedChars = usedChars;
  }

  /**
   * The values that {@code $name} stands for.
   *
   * @throws InvalidSearchException if there are none
   */
  public List<String> referredTo(String name) {
    if (!has(name)) {
      throw present
          ? new InvalidSearchException(
              "The request refers to %s, but has no such parameter".formatted(quote("$" + name)))
          : LocalParameters.referenceRefused(name);
    }
    return use(name);
  }

  /** Whether the search came with parameters, even if with none. */
  boolean isPresent() {
    return present;
  }

  boolean has(String name) {
    return !values.getOrDefault(name, List.of()).isEmpty();
  }

  /** The values that a local parameter has where it is not given. */
  List<String> defaults(String name) {
    return has(name) && isDefault.test(name) ? use(name) : List.of();
  }

  Optional<String> defaultOf(String name) {
    List<String> all = defaults(name);
    return all.isEmpty() ? Optional.empty() : Optional.of(all.get(0));
  }

  /** For the query of a join, where defaults that name fields would be about the wrong table. */
  UserParameters inJoin() {
    return new UserParameters(values, present, HOLD_IN_JOINS::contains, usedChars);
  }

  private List<String> use(String name) {
    List<String> used = values.getOrDefault(name, List.of());
    for (String value : used) {
      if (usedChars.addAndGet(CHARS_PER_USE + value.length()) > MAX_USED_CHARS) {
        throw new InvalidSearchException(
            "The queries use %s and other parameters too often: that can add %s characters to a request"
                .formatted(quote(name), MAX_USED_CHARS));
      }
    }
    return used;
  }
}
