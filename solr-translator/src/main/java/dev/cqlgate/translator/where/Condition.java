package dev.cqlgate.translator.where;

import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.util.List;
import java.util.function.Predicate;

/**
 * A relation with its values: the query that finds its rows in the index, and a test of whether a
 * fetched row still meets it. If only Solr can evaluate the relation, the test accepts every row.
 */
public record Condition(String query, Predicate<FetchedRow> test) {
  static Condition untested(String query) {
    return new Condition(query, row -> true);
  }

  static Condition allOf(List<Condition> parts) {
    return new Condition(
        LuceneSyntax.allOf(parts.stream().map(Condition::query).toList()),
        row -> parts.stream().allMatch(part -> part.test.test(row)));
  }

  static Condition anyOf(List<Condition> parts) {
    return new Condition(
        LuceneSyntax.anyOf(parts.stream().map(Condition::query).toList()),
        row -> parts.stream().anyMatch(part -> part.test.test(row)));
  }

  Condition except(Condition excluded) {
    return new Condition(
        LuceneSyntax.except(query, excluded.query), test.and(excluded.test.negate()));
  }
}
