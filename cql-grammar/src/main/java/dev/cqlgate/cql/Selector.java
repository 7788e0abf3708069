package dev.cqlgate.cql;

import java.util.List;
import java.util.stream.Stream;

/** An expression in a select list, in as much detail as a search needs: Cassandra evaluates it. */
public sealed interface Selector {
  /** Returns the span of the selector, without its alias. */
  Span span();

  /** Returns the selectors directly inside this one, in the order of the text. */
  default List<Selector> children() {
    return List.of();
  }

  /** Returns this selector and every selector inside it, in the order of the text. */
  default Stream<Selector> walk() {
    return Trees.preorder(this, Selector::children);
  }

  /** A column. */
  record Column(String name, Span span) implements Selector {}

  /** {@code count(*)}. {@code count(1)} is a {@link Call} with a {@link Value}. */
  record CountAll(Span span) implements Selector {}

  /** A call, such as {@code ttl(a)}, {@code max(a)} or {@code score()}, with its arguments. */
  record Call(QualifiedName function, List<Selector> children, Span span) implements Selector {}

  /** A constant, null, a bind marker, or the subscript of a collection. */
  record Value(Term term, Span span) implements Selector {}

  /** Anything else: arithmetic, a cast, a type hint, a field, an element or a collection. */
  record Compound(List<Selector> children, Span span) implements Selector {}
}
