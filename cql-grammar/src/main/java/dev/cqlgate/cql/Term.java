package dev.cqlgate.cql;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A value in a statement: a literal, a bind marker, or an expression of them. */
public sealed interface Term {
  /** Returns the span of the term. */
  Span span();

  /** Returns the terms directly inside this one, in the order of the text. */
  default List<Term> children() {
    return List.of();
  }

  /** Returns this term and every term inside it, in the order of the text. */
  default Stream<Term> walk() {
    return Trees.preorder(this, Term::children);
  }

  /** How a constant is spelled. NaN and the infinities are floats. */
  enum Kind {
    STRING,
    INTEGER,
    FLOAT,
    BOOLEAN,
    DURATION,
    UUID,
    HEX
  }

  /** A constant. The text of a string is its content; that of the others is as written. */
  record Constant(Kind kind, String text, Span span) implements Term {}

  /** The word {@code NULL}. */
  record Null(Span span) implements Term {}

  /** {@code ?} or {@code :name}; the index counts all of the statement's markers, from 0. */
  record Marker(int index, Optional<String> name, Span span) implements Term {}

  /** {@code [a, b]}: a list or a vector. */
  record ListLiteral(List<Term> children, Span span) implements Term {}

  /** <code>{a, b}</code>, or <code>{}</code>, which is also the empty map. */
  record SetLiteral(List<Term> children, Span span) implements Term {}

  /** <code>{k: v}</code>; the children are keys and values in turn. */
  record MapLiteral(List<Term> children, Span span) implements Term {}

  /** {@code (a, b)}: a tuple or, with one child, perhaps a term in parentheses. */
  record TupleLiteral(List<Term> children, Span span) implements Term {}

  /** <code>{field: v}</code>, with a child for each field. */
  record UserTypeLiteral(List<String> fields, List<Term> children, Span span) implements Term {}

  /** A function call; the children are its arguments. */
  record Call(QualifiedName function, List<Term> children, Span span) implements Term {}

  /** Operands joined by {@code + - * / %}, or one operand after a minus sign. */
  record Arithmetic(List<Term> children, Span span) implements Term {}

  /** {@code (type) term}. */
  record Hinted(TypeName type, Term term, Span span) implements Term {
    @Override
    public List<Term> children() {
      return List.of(term);
    }
  }

  /** {@code CAST(term AS type)}. */
  record Cast(Term term, TypeName type, Span span) implements Term {
    @Override
    public List<Term> children() {
      return List.of(term);
    }
  }
}
