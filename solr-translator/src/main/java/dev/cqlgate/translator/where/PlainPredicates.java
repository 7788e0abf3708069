package dev.cqlgate.translator.where;

import dev.cqlgate.cql.Operator;
import dev.cqlgate.cql.Relation;
import dev.cqlgate.cql.Select;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.translator.json.SolrQuery;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Decides whether a SELECT that Cassandra rejected should run as a search. A statement that was
 * rejected for another reason, such as a misspelled name or a bad value, must keep Cassandra's
 * error.
 */
public final class PlainPredicates {
  private final Select select;
  private final TableShape table;
  private final IndexSchema schema;

  private PlainPredicates(Select select, TableShape table, IndexSchema schema) {
    this.select = select;
    this.table = table;
    this.schema = schema;
  }

  /**
   * Whether the statement has neither {@code solr_query} nor a predicate that only searches have.
   */
  public static boolean hasNoSearchSyntax(Select select) {
    return select.where().stream()
        .noneMatch(
            relation ->
                relation instanceof Relation.Search
                    || RelationColumns.of(relation).contains(SolrQuery.COLUMN));
  }

  /**
   * Whether the statement filters or sorts by an indexed column in a way that Cassandra does not
   * support.
   */
  public static boolean needIndex(Select select, TableShape table, IndexSchema schema) {
    PlainPredicates statement = new PlainPredicates(select, table, schema);
    return statement.namesOnlyColumns() && (statement.filtersByIndex() || statement.sortsByIndex());
  }

  /** Whether Cassandra would take the statement's conditions and order with ALLOW FILTERING. */
  public static boolean needsOnlyAllowFiltering(Select select) {
    return !select.allowFiltering()
        && select.orderBy().isEmpty()
        && select.where().stream().noneMatch(PlainPredicates::neverValid);
  }

  private boolean namesOnlyColumns() {
    List<String> names = new ArrayList<>();
    select.where().forEach(relation -> names.addAll(RelationColumns.of(relation)));
    select.orderBy().stream().filter(key -> !key.byScore()).forEach(key -> names.add(key.column()));
    return names.stream().allMatch(name -> table.column(name).isPresent())
        && select.orderBy().stream().allMatch(key -> key.nearestTo().isEmpty())
        && select.where().stream().noneMatch(Relation.CustomExpression.class::isInstance);
  }

  private boolean filtersByIndex() {
    for (Relation relation : select.where()) {
      List<String> columns = RelationColumns.of(relation);
      boolean indexed = !columns.isEmpty() && columns.stream().allMatch(schema::isSearchable);
      if (indexed && (neverValid(relation) || !(select.allowFiltering() || followsKey(relation)))) {
        return true;
      }
    }
    return false;
  }

  private boolean sortsByIndex() {
    List<Select.Ordering> order = select.orderBy();
    if (order.isEmpty()
        || !order.stream()
            .allMatch(key -> key.byScore() || schema.fieldOf(key.column()).isPresent())) {
      return false;
    }
    // Cassandra sorts within one partition, by the clustering order or its exact reverse.
    List<Column> clustering = table.clustering();
    if (order.size() > clustering.size()
        || !all(table.partitionKey(), PlainPredicates::isEquality)) {
      return true;
    }
    boolean reversed = order.get(0).descending() != clustering.get(0).descending();
    for (int i = 0; i < order.size(); i++) {
      Column column = clustering.get(i);
      if (!order.get(i).column().equals(column.name())
          || reversed != (order.get(i).descending() != column.descending())) {
        return true;
      }
    }
    return false;
  }

  private static boolean neverValid(Relation relation) {
    if (relation instanceof Relation.Compare compare) {
      return compare.operator() == Operator.NOT_EQUAL || compare.operator() == Operator.LIKE;
    }
    return relation instanceof Relation.IsNotNull
        || relation instanceof Relation.Member
        || (relation instanceof Relation.Entry entry && entry.operator() != Operator.EQUAL);
  }

  /**
   * Whether the relation restricts the next primary key column, which Cassandra supports without an
   * index.
   */
  private boolean followsKey(Relation relation) {
    Optional<Column> column = table.column(RelationColumns.of(relation).get(0));
    if (column.isEmpty()
        || !column.get().isPrimaryKey()
        || !all(table.partitionKey(), PlainPredicates::picksValues)) {
      return false;
    }
    int position = table.clustering().indexOf(column.get());
    boolean contains =
        relation instanceof Relation.Entry
            || (relation instanceof Relation.Compare compare
                && !isEquality(compare)
                && !compare.operator().isRange());
    return !contains
        && (position < 0
            || all(table.clustering().subList(0, position), PlainPredicates::picksValues));
  }

  private boolean all(List<Column> columns, Predicate<Relation> kind) {
    return columns.stream()
        .allMatch(
            column ->
                select.where().stream()
                    .filter(kind)
                    .anyMatch(relation -> RelationColumns.of(relation).contains(column.name())));
  }

  private static boolean isEquality(Relation relation) {
    return (relation instanceof Relation.Compare compare && compare.operator() == Operator.EQUAL)
        || (relation instanceof Relation.TupleCompare tuple && tuple.operator() == Operator.EQUAL);
  }

  private static boolean picksValues(Relation relation) {
    return isEquality(relation)
        || relation instanceof Relation.In
        || relation instanceof Relation.InMarker
        || relation instanceof Relation.TupleIn
        || relation instanceof Relation.TupleInMarker;
  }
}
