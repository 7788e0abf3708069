package dev.cqlgate.translator.where;

import dev.cqlgate.translator.request.Lucene;
import java.util.List;
import java.util.function.Predicate;

/**
 * A relation with its values: the query that finds its rows in the index, and the test that tells
 * whether a row still meets it. A test passes every row where only Solr could judge.
 */
public record Condition(String query, Predicate<RowCells> test) {
  static Condition unchecked(String query) {
    return new Condition(query, row -> true);
  }

  static Condition allOf(List<Condition> parts) {
    return new Condition(
        Lucene.allOf(parts.stream().map(Condition::query).toList()),
        row -> parts.stream().allMatch(part -> part.test.test(row)));
  }

  static Condition anyOf(List<Condition> parts) {
    return new Condition(
        Lucene.anyOf(parts.stream().map(Condition::query).toList()),
        row -> parts.stream().anyMatch(part -> part.test.test(row)));
  }

  Condition except(Condition excluded) {
    return new Condition(Lucene.except(query, excluded.query), test.and(excluded.test.negate()));
  }
}
