package dev.cqlgate.session.terms;

import dev.cqlgate.cql.Term;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What surrounds a term: its statement's text, its table's keyspace, and the values bound. */
record TermContext(String text, String keyspace, BoundValues values) {
  /**
   * Finds a marker's value.
   *
   * @param receiver the name that an anonymous marker goes by, or null where it is nested
   * @throws RequestException if there is none
   */
  static BoundValue bound(BoundValues values, Term.Marker marker, @Nullable String receiver) {
    String name = marker.name().orElse(receiver);
    BoundValue value =
        name == null && values.named()
            ? null
            : values.get(marker.index(), Objects.toString(name, ""));
    if (value == null) {
      throw RequestException.invalid(
          "Invalid amount of bind variables: no value was bound to "
              + (name == null ? "marker " + (marker.index() + 1) : name));
    }
    return value;
  }
}
