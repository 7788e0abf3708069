package dev.cqlgate.gateway.cql.topology;

import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.codec.TypeCodecs;
import dev.cqlgate.cql.Operator;
import dev.cqlgate.cql.Relation;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.Term;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.session.terms.TypedTerm;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/** Applies the WHERE and LIMIT of a statement that Cassandra has accepted to the shown rows. */
record RowFilter(
    Select select, String text, TableShape table, UserSession session, BoundValues values) {
  CompletableFuture<List<NodeRow>> matching(List<NodeRow> rows) {
    CompletableFuture<List<NodeRow>> left = CompletableFuture.completedFuture(rows);
    for (Relation relation : select.where()) {
      left = left.thenCompose(before -> matching(before, relation));
    }
    return left;
  }

  CompletableFuture<Integer> limit() {
    return resolve(select.limit().stream().toList(), DataTypes.INT, "[limit]")
        .thenApply(
            cells -> cells.isEmpty() ? Integer.MAX_VALUE : cells.get(0).duplicate().getInt());
  }

  private CompletableFuture<List<NodeRow>> matching(List<NodeRow> rows, Relation relation) {
    if (relation instanceof Relation.Compare equal && equal.operator() == Operator.EQUAL) {
      return among(rows, equal.column(), List.of(equal.value()));
    }
    if (relation instanceof Relation.In in) {
      return among(rows, in.column(), in.values());
    }
    if (relation instanceof Relation.InMarker in) {
      DataType listType = DataTypes.listOf(typeOf(in.column()));
      return resolve(List.of(in.values()), listType, "in(" + in.column() + ")")
          .thenApply(lists -> keep(rows, in.column(), elements(lists)));
    }
    throw CqlError.invalid(
        "%s lists gateways here, and can be restricted only with = and IN; remove %s"
            .formatted(table.id(), relation.span().in(text)));
  }

  private CompletableFuture<List<NodeRow>> among(
      List<NodeRow> rows, String column, List<Term> terms) {
    return resolve(terms, typeOf(column), column).thenApply(cells -> keep(rows, column, cells));
  }

  private static List<NodeRow> keep(List<NodeRow> rows, String column, List<ByteBuffer> wanted) {
    return rows.stream()
        .filter(row -> wanted.stream().anyMatch(cell -> cell.equals(row.cell(column))))
        .toList();
  }

  private static List<ByteBuffer> elements(List<ByteBuffer> lists) {
    return lists.stream()
        .map(list -> TypeCodecs.listOf(TypeCodecs.BLOB).decode(list, ProtocolVersion.V4))
        .filter(Objects::nonNull)
        .flatMap(List::stream)
        .toList();
  }

  private DataType typeOf(String column) {
    return table.column(column).orElseThrow().type();
  }

  /** The values of the terms, without the null and unset ones. */
  private CompletableFuture<List<ByteBuffer>> resolve(
      List<Term> terms, DataType type, String receiver) {
    List<TypedTerm> typed =
        terms.stream().map(term -> new TypedTerm(term, type, receiver, text, table)).toList();
    return TypedTerm.resolveAll(typed, session, values)
        .thenApply(
            resolved ->
                resolved.stream()
                    .filter(BoundValue.Present.class::isInstance)
                    .map(value -> ((BoundValue.Present) value).bytes())
                    .toList());
  }
}
