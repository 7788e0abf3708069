package dev.cqlgate.solrapi.handler;

import dev.cqlgate.schema.handler.DeclaredHandler;
import dev.cqlgate.solrapi.request.Parameters;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The three lists of parameters that a request handler declares. */
public record HandlerParameters(Parameters defaults, Parameters appends, Parameters invariants) {

  public static final HandlerParameters NONE =
      new HandlerParameters(Parameters.NONE, Parameters.NONE, Parameters.NONE);

  static HandlerParameters of(DeclaredHandler handler) {
    return new HandlerParameters(
        new Parameters(handler.defaults()),
        new Parameters(handler.appends()),
        new Parameters(handler.invariants()));
  }

  public Parameters applyTo(Parameters given) {
    return given.withDefaults(defaults).withAppended(appends).withOverrides(invariants);
  }

  Set<String> names() {
    return applyTo(Parameters.NONE).names();
  }

  /** Whether a value uses a parameter, by a reference or a macro. */
  boolean mentions(String name) {
    return Stream.of(defaults, appends, invariants)
        .flatMap(list -> list.names().stream().flatMap(each -> list.all(each).stream()))
        .anyMatch(value -> value.contains("$" + name) || value.contains("${" + name));
  }

  HandlerParameters without(Predicate<String> names) {
    return new HandlerParameters(
        defaults.without(names), appends.without(names), invariants.without(names));
  }
}
