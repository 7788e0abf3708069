package dev.cqlgate.translator.lucene;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.IndexConfig;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.pattern.PatternBudget;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * One {@code {!join}}, checked against the table that it stands in. Its query is still as the user
 * wrote it, because nothing may be said about the other table before the user may read that.
 */
public final class JoinCall {
  /** What makes two joins of a query the same. */
  record Source(TableId table, Optional<String> from, String query) {}

  private final Source source;
  private final TableShape into;
  private final String parameter;
  private final UserParameters given;
  private final PatternBudget budget;
  private final int depth;

  JoinCall(
      Source source,
      TableShape into,
      String parameter,
      UserParameters given,
      PatternBudget budget,
      int depth) {
    this.source = source;
    this.into = into;
    this.parameter = parameter;
    this.given = given;
    this.budget = budget;
    this.depth = depth;
  }

  /** The table that {@code fromIndex} names. */
  public TableId table() {
    return source.table;
  }

  /** The query on that table, as the user wrote it. */
  public String query() {
    return source.query;
  }

  /** The request parameter that must list the matching partitions. */
  public String parameter() {
    return parameter;
  }

  /** Checks that the other table can be joined. */
  public void check(TableShape other, IndexSchema schema) {
    if (!keyTypes(other).equals(keyTypes(into))) {
      throw new InvalidSearchException(
          ("{!join} needs the same partition key in both tables, with the same types in the same"
                  + " order, but %s has %s and %s has %s")
              .formatted(into.id(), describeKey(into), other.id(), describeKey(other)));
    }
    source.from.ifPresent(from -> requireKey("from", from, other));
    requireAllowed(schema);
  }

  /** A rewriter for the query. It shares the limits of the search that the join stands in. */
  public QueryRewriter rewriter(
      FieldResolver fields, JoinWriter joins, SolrParameters request, int maxNesting) {
    return new QueryRewriter(fields, joins, request, given, maxNesting, budget, depth);
  }

  /** Checks that {@code from} or {@code to} names the table's whole partition key. */
  static void requireKey(String side, String name, TableShape table) {
    boolean single = table.partitionKey().size() == 1;
    String first = table.partitionKey().get(0).name();
    if (!name.equals(IndexConfig.JOIN_FIELD) && !(single && name.equals(first))) {
      throw new InvalidSearchException(
          ("{!join} joins only on the whole partition key, which in %s is %s, and not on %s. Write"
                  + " %s=%s, or leave out from and to")
              .formatted(
                  table.id(),
                  describeKey(table),
                  quote(name),
                  side,
                  single ? first : IndexConfig.JOIN_FIELD));
    }
  }

  static void requireAllowed(IndexSchema schema) {
    if (!schema.config().allowsJoins()) {
      throw new InvalidSearchException(
          ("{!join} is turned off for the search index on %1$s: its schema has the field %2$s with"
                  + " indexed=false, as the profile spaceSavingNoJoin writes it. Run ALTER SEARCH"
                  + " INDEX SCHEMA ON %3$s DROP field \"%2$s\", then RELOAD SEARCH INDEX ON %3$s."
                  + " It needs no REBUILD")
              .formatted(schema.table().id(), IndexConfig.JOIN_FIELD, schema.table().id().asCql()));
    }
  }

  private static List<String> keyTypes(TableShape table) {
    return table.partitionKey().stream().map(column -> column.type().asCql(false, true)).toList();
  }

  private static String describeKey(TableShape table) {
    return table.partitionKey().stream()
        .map(column -> column.name() + " " + column.type().asCql(false, true))
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
