package dev.cqlgate.translator.where;

import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code (a, b) IN (...)}, for any number of tuples. */
final class TupleInCondition {
  /** Half of Lucene's limit, which counts the terms of a query at every depth. */
  private static final int MAX_TERMS = 512;

  private TupleInCondition() {}

  static Condition anyOf(List<Equality> columns, List<List<ByteBuffer>> tuples) {
    List<List<String>> spellings = new ArrayList<>();
    for (List<ByteBuffer> tuple : tuples) {
      spellings.addAll(
          product(
              IntStream.range(0, columns.size())
                  .mapToObj(i -> columns.get(i).queries().apply(tuple.get(i)))
                  .toList()));
    }
    int[] testable =
        IntStream.range(0, columns.size())
            .filter(i -> columns.get(i).queriesOfRow().isPresent())
            .toArray();
    Set<List<String>> wanted =
        spellings.stream()
            .map(terms -> IntStream.of(testable).mapToObj(terms::get).toList())
            .collect(Collectors.toSet());
    return new Condition(
        query(spellings, columns.size()),
        row ->
            product(
                    IntStream.of(testable)
                        .mapToObj(i -> columns.get(i).queriesOfRow().orElseThrow().apply(row))
                        .toList())
                .stream()
                .anyMatch(wanted::contains));
  }

  /**
   * The query for a list of tuples. A long list is split into queries inside a function, because
   * Lucene applies its clause limit to each of those separately. The function runs row by row, so
   * the rows are first narrowed by each column's values, which Solr does not limit in a filter.
   */
  private static String query(List<List<String>> tuples, int width) {
    List<String> each = tuples.stream().map(LuceneSyntax::allOf).toList();
    int perPart = Math.max(1, MAX_TERMS / width);
    if (each.size() <= perPart) {
      return LuceneSyntax.anyOf(each);
    }
    StringJoiner function = new StringJoiner(",", "{!frange l=1}max(", ")");
    for (int start = 0; start < each.size(); start += perPart) {
      String part = LuceneSyntax.anyOf(each.subList(start, Math.min(each.size(), start + perPart)));
      function.add("query({!lucene v=" + LuceneSyntax.quote("(" + part + ")^=1") + "})");
    }
    List<String> required = new ArrayList<>();
    IntStream.range(0, width)
        .forEach(
            i ->
                required.add(
                    LuceneSyntax.anyOf(
                        tuples.stream().map(terms -> terms.get(i)).distinct().toList())));
    required.add("_query_:" + LuceneSyntax.quote(function.toString()));
    return LuceneSyntax.allOf(required);
  }

  /** The Cartesian product of the lists. */
  private static List<List<String>> product(List<List<String>> lists) {
    List<List<String>> ways = List.of(List.of());
    for (List<String> list : lists) {
      ways =
          ways.stream()
              .flatMap(
                  way ->
                      list.stream()
                          .map(item -> Stream.concat(way.stream(), Stream.of(item)).toList()))
              .toList();
    }
    return ways;
  }
}
