package dev.cqlgate.schema.handler;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A {@code <requestHandler>}, with the {@code <initParams>} that apply to it.
 *
 * @param name a path, or a name without a slash that only {@code qt} reaches
 * @param components those of a search handler in their order, by their declared names
 * @param fixedComponents whether it replaces the standard components by a list of its own
 * @param problem why it cannot be served, as a clause
 */
public record DeclaredHandler(
    String name,
    Kind kind,
    Map<String, List<String>> defaults,
    Map<String, List<String>> appends,
    Map<String, List<String>> invariants,
    List<String> components,
    boolean fixedComponents,
    Optional<String> problem) {

  /** What its class does. */
  public enum Kind {
    SEARCH,
    MORE_LIKE_THIS,
    GET,
    PING,
    LUKE,
    UPDATE,
    OTHER
  }
}
