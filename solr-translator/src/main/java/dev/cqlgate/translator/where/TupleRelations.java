package dev.cqlgate.translator.where;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.cql.Operator;
import dev.cqlgate.cql.Relation;
import dev.cqlgate.cql.Term;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.where.Comparisons.Comparison;
import dev.cqlgate.translator.where.Operands.Evaluator;
import dev.cqlgate.types.Cells;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Relations on several columns at once, such as {@code (a, b) > (1, 2)}. */
final class TupleRelations {
  private final List<String> columns;
  private final Comparisons comparisons;
  private final Operands operands;
  private final List<Equality> equalities;
  private final DataType tupleType;
  private final String name;

  TupleRelations(List<String> columns, Comparisons comparisons, Operands operands) {
    this.columns = columns;
    this.comparisons = comparisons;
    this.operands = operands;
    this.equalities = columns.stream().map(comparisons::equality).toList();
    this.tupleType =
        DataTypes.tupleOf(equalities.stream().map(Equality::type).toArray(DataType[]::new));
    this.name = "(" + String.join(",", columns) + ")";
  }

  Evaluator<Condition> condition(Relation relation) {
    if (relation instanceof Relation.TupleIn in) {
      return Evaluator.all(in.values().stream().map(this::tuple).toList())
          .map(tuples -> TupleInCondition.anyOf(equalities, tuples));
    }
    if (relation instanceof Relation.TupleInMarker in) {
      return operands
          .cell(in.values(), DataTypes.listOf(tupleType), "in" + name)
          .map(
              list ->
                  TupleInCondition.anyOf(
                      equalities, Cells.elements(list).stream().map(this::members).toList()));
    }
    Relation.TupleCompare compare = (Relation.TupleCompare) relation;
    if (compare.operator() == Operator.EQUAL) {
      return tuple(compare.value()).map(this::equal);
    }
    if (!compare.operator().isRange()) {
      throw new InvalidSearchException(
          name + " cannot be compared with " + compare.operator().cql());
    }
    return inOrder(compare.operator(), tuple(compare.value()));
  }

  /**
   * A lexicographic comparison: the first column that differs decides. Only the last column uses an
   * inclusive operator.
   */
  private Evaluator<Condition> inOrder(Operator operator, Evaluator<List<ByteBuffer>> tuple) {

    List<Comparison> deciding =
        new ArrayList<>(onEach(operator.isUpperBound() ? Operator.LESS : Operator.GREATER));
    int last = columns.size() - 1;
    deciding.set(last, comparisons.onColumn(columns.get(last), operator));
    return tuple.map(
        cells -> {
          List<Condition> cases = new ArrayList<>();
          for (int i = 0; i <= last; i++) {
            List<Condition> conditions = new ArrayList<>(equalUpTo(i, cells));
            conditions.add(deciding.get(i).condition().apply(cells.get(i)));
            cases.add(Condition.allOf(conditions));
          }
          return Condition.anyOf(cases);
        });
  }

  private Condition equal(List<ByteBuffer> cells) {
    return Condition.allOf(equalUpTo(cells.size(), cells));
  }

  private List<Condition> equalUpTo(int end, List<ByteBuffer> cells) {
    return IntStream.range(0, end).mapToObj(i -> equalities.get(i).to(cells.get(i))).toList();
  }

  private Evaluator<List<ByteBuffer>> tuple(Term term) {
    if (!(term instanceof Term.TupleLiteral literal)) {
      return operands.cell(term, tupleType, name).map(this::members);
    }
    if (literal.children().size() != columns.size()) {
      throw wrongSize();
    }
    List<Evaluator<ByteBuffer>> members = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      members.add(
          operands.cell(literal.children().get(i), equalities.get(i).type(), columns.get(i)));
    }
    return Evaluator.all(members);
  }

  private List<ByteBuffer> members(ByteBuffer tuple) {
    List<ByteBuffer> members = new ArrayList<>(Cells.members(tuple));
    if (members.size() != columns.size() || members.contains(null)) {
      throw wrongSize();
    }
    return members;
  }

  private List<Comparison> onEach(Operator operator) {
    return columns.stream().map(column -> comparisons.onColumn(column, operator)).toList();
  }

  private InvalidSearchException wrongSize() {
    return new InvalidSearchException(
        name + " needs " + columns.size() + " values, none of them null");
  }
}
