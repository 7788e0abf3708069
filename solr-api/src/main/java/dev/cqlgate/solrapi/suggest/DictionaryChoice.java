package dev.cqlgate.solrapi.suggest;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.handler.DeclaredComponent;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the dictionaries that a request names. */
public final class DictionaryChoice {

  private DictionaryChoice() {}

  /** The names in a parameter, each once; or that of the default dictionary. */
  public static List<String> names(Parameters given, String parameter) {
    List<String> names = given.all(parameter).stream().distinct().toList();
    return names.isEmpty() ? List.of(DeclaredComponent.DEFAULT_DICTIONARY) : names;
  }

  /**
   * The dictionary of a name.
   *
   * @param kind what users call it, such as "suggester"
   */
  public static <T> T require(
      DeclaredComponent.Dictionaries<T> declared, String name, String kind, String parameter) {
    T found = declared.usable().get(name);
    if (found != null) {
      return found;
    }
    String problem = declared.problems().get(name);
    throw new InvalidSearchException(
        problem == null
            ? "No %s named %s was configured. Set %s to one of %s"
                .formatted(kind, quote(name), parameter, declared.usable().keySet())
            : "The %s %s cannot be used: %s. Mend it with ALTER SEARCH INDEX, and RELOAD the index"
                .formatted(kind, quote(name), problem));
  }

  /** Answers {@code PREFIX.build} and its like as Solr does, though there is nothing to do. */
  public static Optional<String> command(Parameters given, String prefix) {
    return Stream.of("buildAll", "build", "reloadAll", "reload")
        .filter(command -> given.isOn(prefix + "." + command))
        .findFirst();
  }

  /** A number of suggestions. */
  public static int count(Parameters given, String parameter, int absent, int min, int max) {
    int count = given.integer(parameter, min).orElse(absent);
    if (count > max) {
      throw Parameters.wrongValue(parameter, "at most " + max, String.valueOf(count));
    }
    return count;
  }
}
