package dev.cqlgate.cql;

import java.util.List;
import java.util.Optional;

/**
 * A SELECT, with or without search syntax.
 *
 * @param items the select list, which is empty for {@code *}
 * @param itemsSpan the span of the select list or the {@code *}, after JSON and DISTINCT
 */
public record Select(
    boolean json,
    boolean distinct,
    List<Item> items,
    Span itemsSpan,
    QualifiedName table,
    List<Relation> where,
    List<Selector> groupBy,
    List<Ordering> orderBy,
    Optional<Term> perPartitionLimit,
    Optional<Term> limit,
    boolean allowFiltering)
    implements Statement {

  /** One entry of the select list; the span includes the alias. */
  public record Item(Selector selector, Optional<String> alias, Span span) {}

  /**
   * One entry of ORDER BY.
   *
   * @param nearestTo the vector of an {@code ANN OF}
   * @param byScore whether this is {@code score()} and not a column
   */
  public record Ordering(
      String column, boolean descending, Optional<Term> nearestTo, boolean byScore) {}
}
