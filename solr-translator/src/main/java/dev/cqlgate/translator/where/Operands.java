package dev.cqlgate.translator.where;

import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.codec.registry.CodecRegistry;
import dev.cqlgate.cql.Term;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.CellValues;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Collects a statement's operands while it is planned, and returns an evaluator for each. */
public final class Operands {
  private final List<Operand> operands = new ArrayList<>();

  /** Computes a value from the cells of one execution, which are in the order of the operands. */
  public interface Evaluator<T> {
    T evaluate(List<Optional<ByteBuffer>> cells);

    default <R> Evaluator<R> map(Function<T, R> conversion) {
      return cells -> conversion.apply(evaluate(cells));
    }

    static <T> Evaluator<List<T>> all(List<Evaluator<T>> parts) {
      return cells -> parts.stream().map(part -> part.evaluate(cells)).toList();
    }
  }

  public List<Operand> list() {
    return List.copyOf(operands);
  }

  Evaluator<ByteBuffer> cell(Term term, DataType type, String name) {
    return add(new Operand(term, type, name)).map(Optional::orElseThrow);
  }

  public Evaluator<String> text(Term term, String name) {
    return cell(term, DataTypes.TEXT, name).map(cell -> CellValues.text(DataTypes.TEXT, cell));
  }

  Evaluator<Integer> integer(Term term, String name) {
    return cell(term, DataTypes.INT, name).map(cell -> requireNonEmpty(cell, name).getInt());
  }

  Evaluator<Long> token(Term term) {
    String name = "partition key token";
    return cell(term, DataTypes.BIGINT, name).map(cell -> requireNonEmpty(cell, name).getLong());
  }

  Evaluator<Double> number(Term term, String name) {
    return cell(term, DataTypes.DOUBLE, name).map(cell -> requireNonEmpty(cell, name).getDouble());
  }

  public Evaluator<Optional<Integer>> limit(Term term) {
    return add(new Operand(term, DataTypes.INT, "[limit]", true))
        .map(bound -> bound.map(cell -> requireNonEmpty(cell, "LIMIT").getInt()));
  }

  private Evaluator<Optional<ByteBuffer>> add(Operand operand) {
    int position = operands.size();
    operands.add(operand);
    return cells -> cells.get(position).map(cell -> validated(cell, operand));
  }

  /**
   * Checks that a cell is valid for its type. The values of an unprepared statement have no types,
   * so their bytes may be anything.
   */
  private static ByteBuffer validated(ByteBuffer cell, Operand operand) {
    if (CellValues.isText(operand.type())) {
      return cell;
    }
    try {
      CodecRegistry.DEFAULT.codecFor(operand.type()).decode(cell.duplicate(), ProtocolVersion.V4);
      return cell;
    } catch (RuntimeException undecodable) {
      throw new InvalidSearchException(
          "The value for %s is not a valid %s"
              .formatted(operand.name(), operand.type().asCql(false, true)));
    }
  }

  private static ByteBuffer requireNonEmpty(ByteBuffer cell, String name) {
    if (!cell.hasRemaining()) {
      throw new InvalidSearchException("Invalid empty value for " + name);
    }
    return cell.duplicate();
  }
}
