package dev.cqlgate.write;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.cql.Insert;
import dev.cqlgate.cql.Operator;
import dev.cqlgate.cql.Relation;
import dev.cqlgate.cql.Term;
import dev.cqlgate.session.terms.TypedTerm;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.write.KeyRestriction.Operand;
import dev.cqlgate.write.KeyRestriction.Packing;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a statement gives the values of the primary key. It follows the key's columns in
 * their order and stops at the first that has no {@code =} or IN, as a range delete's does.
 */
final class KeyRestrictions {
  private final String text;
  private final TableShape table;
  private final List<Column> key;

  KeyRestrictions(String text, TableShape table) {
    this.text = text;
    this.table = table;
    this.key = table.primaryKey();
  }

  List<KeyRestriction> of(Insert insert) {
    List<KeyRestriction> restrictions = new ArrayList<>();
    for (Column column : key) {
      int position = insert.columns().indexOf(column.name());
      if (position < 0 || position >= insert.values().size()) {
        break;
      }
      restrictions.add(cells(column, List.of(insert.values().get(position))));
    }
    return restrictions;
  }

  List<KeyRestriction> of(List<Relation> where) {
    List<KeyRestriction> restrictions = new ArrayList<>();
    int position = 0;
    while (position < key.size()) {
      KeyRestriction found = null;
      for (int i = 0; found == null && i < where.size(); i++) {
        found = restriction(where.get(i), position);
      }
      if (found == null) {
        break;
      }
      restrictions.add(found);
      position += found.width();
    }
    return restrictions;
  }

  /** The bounds on the key column that follows these restrictions. */
  RangeRestriction rangeAfter(List<KeyRestriction> restrictions, List<Relation> where) {
    int position = restrictions.stream().mapToInt(KeyRestriction::width).sum();
    return position < table.partitionKey().size() || position == key.size()
        ? RangeRestriction.NONE
        : new RangeRestriction(
            end(where, position, Operator.GREATER, Operator.GREATER_OR_EQUAL),
            end(where, position, Operator.LESS, Operator.LESS_OR_EQUAL));
  }

  private Optional<RangeRestriction.End> end(
      List<Relation> where, int position, Operator exclusive, Operator inclusive) {
    Column column = key.get(position);
    Set<Operator> operators = Set.of(exclusive, inclusive);
    for (Relation relation : where) {
      if (relation instanceof Relation.Compare compare
          && operators.contains(compare.operator())
          && compare.column().equals(column.name())) {
        return Optional.of(
            new RangeRestriction.End(
                cells(column, List.of(compare.value())), compare.operator() == inclusive));
      }
      if (relation instanceof Relation.TupleCompare compare
          && operators.contains(compare.operator())) {
        return keyColumns(compare.columns(), position)
            .map(columns -> tuples(columns, List.of(compare.value())))
            .map(values -> new RangeRestriction.End(values, compare.operator() == inclusive));
      }
    }
    return Optional.empty();
  }

  /** Returns the relation as a restriction if it gives values from that key column on. */
  private @Nullable KeyRestriction restriction(Relation relation, int position) {
    Column column = key.get(position);
    if (relation instanceof Relation.Compare compare && compare.operator() == Operator.EQUAL) {
      return compare.column().equals(column.name())
          ? cells(column, List.of(compare.value()))
          : null;
    }
    if (relation instanceof Relation.In in && in.column().equals(column.name())) {
      return cells(column, in.values());
    }
    if (relation instanceof Relation.InMarker in && in.column().equals(column.name())) {
      return new KeyRestriction(
          1,
          List.of(
              operand(
                  in.values(),
                  DataTypes.listOf(column.type()),
                  "in(" + column.name() + ")",
                  Packing.LIST)));
    }
    if (relation instanceof Relation.TupleCompare compare && compare.operator() == Operator.EQUAL) {
      return keyColumns(compare.columns(), position)
          .map(columns -> tuples(columns, List.of(compare.value())))
          .orElse(null);
    }
    if (relation instanceof Relation.TupleIn in) {
      return keyColumns(in.columns(), position)
          .map(columns -> tuples(columns, in.values()))
          .orElse(null);
    }
    if (relation instanceof Relation.TupleInMarker in) {
      return keyColumns(in.columns(), position)
          .map(columns -> listOfTuples(columns, in.values()))
          .orElse(null);
    }
    return null;
  }

  /** Only clustering columns can be restricted together, and only neighbours in their order. */
  private Optional<List<Column>> keyColumns(List<String> names, int position) {
    List<Column> columns = key.subList(position, Math.min(key.size(), position + names.size()));
    boolean fits =
        position >= table.partitionKey().size()
            && columns.stream().map(Column::name).toList().equals(names);
    return fits ? Optional.of(columns) : Optional.empty();
  }

  private KeyRestriction cells(Column column, List<Term> terms) {
    List<Operand> operands = new ArrayList<>(terms.size());
    for (Term term : terms) {
      operands.add(cell(column, term));
    }
    return new KeyRestriction(1, operands);
  }

  private @Nullable KeyRestriction tuples(List<Column> columns, List<Term> tuples) {
    List<Operand> operands = new ArrayList<>();
    for (Term tuple : tuples) {
      if (tuple instanceof Term.Marker) {
        operands.add(operand(tuple, tupleType(columns), markerName(columns), Packing.TUPLE));
      } else if (tuple instanceof Term.TupleLiteral && tuple.children().size() == columns.size()) {
        for (int i = 0; i < columns.size(); i++) {
          operands.add(cell(columns.get(i), tuple.children().get(i)));
        }
      } else {
        return null;
      }
    }
    return new KeyRestriction(columns.size(), operands);
  }

  private KeyRestriction listOfTuples(List<Column> columns, Term.Marker marker) {
    return new KeyRestriction(
        columns.size(),
        List.of(
            operand(
                marker,
                DataTypes.listOf(tupleType(columns)),
                "in" + markerName(columns),
                Packing.LIST_OF_TUPLES)));
  }

  private Operand cell(Column column, Term term) {
    // Cassandra sorts a bound set or map, except where the column is in descending order.
    boolean keptAsSent = column.descending() && term instanceof Term.Marker;
    return operand(term, keptAsSent ? DataTypes.BLOB : column.type(), column.name(), Packing.CELL);
  }

  private Operand operand(Term term, DataType type, String markerName, Packing packing) {
    return new Operand(new TypedTerm(term, type, markerName, text, table), packing);
  }

  private static DataType tupleType(List<Column> columns) {
    return DataTypes.tupleOf(columns.stream().map(Column::type).toArray(DataType[]::new));
  }

  /** Cassandra's name for a {@code ?} that stands for several columns. */
  private static String markerName(List<Column> columns) {
    return columns.stream().map(Column::name).collect(Collectors.joining(",", "(", ")"));
  }
}
