package dev.cqlgate.solrapi.handler;

import dev.cqlgate.schema.handler.DeclaredComponent;
import dev.cqlgate.schema.handler.DeclaredHandler;
import dev.cqlgate.schema.handler.DeclaredHandlers;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.spell.SpellCheckComponent;
import dev.cqlgate.solrapi.suggest.SuggestComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Gives each search handler its components.
 *
 * @param standard by Solr's names
 */
record ComponentLists(Map<String, Component> standard) {

  private static final String SPELLCHECK = "spellcheck";

  /** In the order of their sections in a reply. Solr too puts debug last in the standard list. */
  List<Component> of(DeclaredHandlers declared, DeclaredHandler handler) {
    Map<String, DeclaredComponent> byName = new LinkedHashMap<>();
    for (String name : handler.components()) {
      DeclaredComponent component =
          declared.components().getOrDefault(name, new DeclaredComponent.Standard(name));
      byName.put(component instanceof DeclaredComponent.Standard it ? it.name() : name, component);
    }
    Optional<Component> query =
        Optional.ofNullable(standard.get("query")).filter(any -> byName.containsKey("query"));
    if (!handler.fixedComponents()) {
      if (byName.values().stream().noneMatch(DeclaredComponent.SpellCheck.class::isInstance)) {
        byName.putIfAbsent(SPELLCHECK, usableChecker(declared));
      }
      Optional.ofNullable(byName.remove("debug")).ifPresent(debug -> byName.put("debug", debug));
    }

    List<Component> components = new ArrayList<>();
    byName.forEach(
        (name, component) -> {
          if (component instanceof DeclaredComponent.Suggest suggest) {
            components.add(new SuggestComponent(suggest));
          } else if (component instanceof DeclaredComponent.SpellCheck checkers) {
            components.add(new SpellCheckComponent(Optional.of(checkers), query));
          } else if (name.equals(SPELLCHECK)) {
            components.add(new SpellCheckComponent(Optional.empty(), query));
          } else {
            Optional.ofNullable(standard.get(name)).ifPresent(components::add);
          }
        });
    return components;
  }

  /**
   * The spell checkers of a handler that lists none: declared ones, or else those of the fields.
   */
  private static DeclaredComponent usableChecker(DeclaredHandlers declared) {
    for (DeclaredComponent component : declared.components().values()) {
      if (component instanceof DeclaredComponent.SpellCheck it
          && !it.checkers().usable().isEmpty()) {
        return component;
      }
    }
    return new DeclaredComponent.Standard(SPELLCHECK);
  }
}
