package dev.cqlgate.translator.select;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.Selector;
import dev.cqlgate.cql.Term;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A search's select list as it is sent to Cassandra. Each computed column is replaced by a
 * substitute of the same type and name, so that Cassandra validates and describes the whole result.
 *
 * @param computed the selectors whose substitutes must be replaced
 * @param markers the bind markers of the select list, in order
 * @param functions the functions that it calls which might be users' aggregates
 */
public record SelectList(
    String cql, List<ComputedColumn> computed, List<Term.Marker> markers, List<String> functions) {
  public static final SelectList ALL = new SelectList("*", List.of(), List.of(), List.of());

  private static final Set<String> AGGREGATES = Set.of("count", "min", "max", "sum", "avg");
  private static final Set<String> SCALAR_FUNCTIONS =
      Set.of("ttl", "writetime", "maxwritetime", "token");

  public static SelectList of(Select select, String text, FieldResolver fields) {
    List<String> items = new ArrayList<>();
    List<ComputedColumn> computed = new ArrayList<>();
    List<Selector> others = new ArrayList<>();
    for (Select.Item item : select.items()) {
      Optional<ComputedColumn> own = ComputedColumn.of(item, items.size(), fields);
      if (own.isPresent()) {
        computed.add(own.get());
        items.add(
            own.get().substitute()
                + " AS "
                + CqlIdentifier.fromInternal(own.get().name()).asCql(false));
      } else {
        item.selector().walk().forEach(others::add);
        items.add(item.span().in(text));
      }
    }
    others.forEach(SelectList::check);
    return new SelectList(
        (select.json() ? "JSON " : "") + (items.isEmpty() ? "*" : String.join(", ", items)),
        List.copyOf(computed),
        others.stream()
            .flatMap(
                part -> part instanceof Selector.Value value ? value.term().walk() : Stream.empty())
            .filter(Term.Marker.class::isInstance)
            .map(Term.Marker.class::cast)
            .toList(),
        others.stream()
            .flatMap(
                part ->
                    part instanceof Selector.Call call
                        ? Stream.of(call.function().toString())
                        : Stream.empty())
            .filter(function -> !SCALAR_FUNCTIONS.contains(function))
            .toList());
  }

  static InvalidSearchException aggregateRefused(String name) {
    return new InvalidSearchException(
        "A search cannot compute the aggregate %s. It can select count(*) on its own, or ask for facets"
            .formatted(name));
  }

  private static void check(Selector part) {
    if (part instanceof Selector.CountAll) {
      throw aggregateRefused("count(*) beside other selectors");
    }
    if (ComputedColumn.isCalledBy(part)) {
      throw new InvalidSearchException(
          "score() and highlight() must stand on their own in the select list, not in an expression");
    }
    if (part instanceof Selector.Call call
        && AGGREGATES.contains(call.function().name())
        && call.function().keyspace().orElse("system").equals("system")) {
      throw aggregateRefused(call.function().name() + "()");
    }
  }
}
