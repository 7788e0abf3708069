package dev.cqlgate.schema.handler;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What an index serves over HTTP. The gateway applies all of it, so none of it changes Solr's own
 * handlers.
 *
 * @param byName always has {@link #SELECT}
 * @param components those that can be served, by name
 * @param fieldCheckers a spell checker for each text field by its name, for want of a declared one
 */
public record DeclaredHandlers(
    Map<String, DeclaredHandler> byName,
    Map<String, DeclaredComponent> components,
    Map<String, SpellChecker.Direct> fieldCheckers) {

  public static final String SELECT = "/select";

  /** For a schema that only serves indexing. It alone lacks {@link #SELECT}. */
  public static final DeclaredHandlers NONE = new DeclaredHandlers(Map.of(), Map.of(), Map.of());

  /** The suggesters of every component. */
  public List<Suggester> suggesters() {
    return components.values().stream()
        .filter(DeclaredComponent.Suggest.class::isInstance)
        .flatMap(each -> ((DeclaredComponent.Suggest) each).suggesters().usable().values().stream())
        .toList();
  }

  /** The spell checkers that Solr must have. */
  public List<SpellChecker.Direct> directCheckers() {
    Stream<SpellChecker.Direct> declared =
        components.values().stream()
            .filter(DeclaredComponent.SpellCheck.class::isInstance)
            .map(each -> ((DeclaredComponent.SpellCheck) each).checkers().usable())
            .flatMap(checkers -> checkers.values().stream())
            .filter(SpellChecker.Direct.class::isInstance)
            .map(SpellChecker.Direct.class::cast);
    return Stream.concat(fieldCheckers.values().stream(), declared).toList();
  }
}
