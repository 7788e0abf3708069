package dev.cqlgate.cql;

import java.util.List;

/** One of the conditions that {@code AND} joins in a WHERE clause. */
public sealed interface Relation {
  /** Returns the span of the relation, without any parentheses around it. */
  Span span();

  /** {@code column = term}, and likewise for every other {@link Operator}. */
  record Compare(String column, Operator operator, Term value, Span span) implements Relation {}

  /** {@code column IN (a, b)}. */
  record In(String column, List<Term> values, Span span) implements Relation {}

  /** {@code column IN ?}, where the marker takes a list. */
  record InMarker(String column, Term.Marker values, Span span) implements Relation {}

  /** {@code column IS NOT NULL}. */
  record IsNotNull(String column, Span span) implements Relation {}

  /** {@code column[key] = term}. */
  record Entry(String column, Term key, Operator operator, Term value, Span span)
      implements Relation {}

  /** {@code column.field = term}, which only a search supports; the path starts at the column. */
  record Member(List<String> path, Operator operator, Term value, Span span) implements Relation {}

  /** {@code token(a, b) > term}. */
  record Token(List<String> columns, Operator operator, Term value, Span span)
      implements Relation {}

  /** {@code (a, b) > value}, where the value is a tuple literal or a marker. */
  record TupleCompare(List<String> columns, Operator operator, Term value, Span span)
      implements Relation {}

  /** {@code (a, b) IN (x, y)}, where each value is a tuple literal or a marker. */
  record TupleIn(List<String> columns, List<Term> values, Span span) implements Relation {}

  /** {@code (a, b) IN ?}, where the marker takes a list of tuples. */
  record TupleInMarker(List<String> columns, Term.Marker values, Span span) implements Relation {}

  /** A predicate such as {@code textContains(column, 'word')}; a subfield follows after a dot. */
  record Search(SearchPredicate predicate, String column, List<Term> arguments, Span span)
      implements Relation {}

  /** {@code expr(index, term)}, which addresses one of Cassandra's custom indexes. */
  record CustomExpression(QualifiedName index, Term value, Span span) implements Relation {}
}
