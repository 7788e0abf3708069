package dev.cqlgate.types;

import com.datastax.oss.driver.api.core.type.ContainerType;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.TupleType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import com.datastax.oss.driver.api.core.type.VectorType;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Cassandra's order of the values of a type, in which it keeps sets and the keys of maps. */
public record CellOrder(DataType type) implements Comparator<ByteBuffer> {
  private static final Set<DataType> NUMERIC =
      Set.of(
          DataTypes.TINYINT,
          DataTypes.SMALLINT,
          DataTypes.INT,
          DataTypes.BIGINT,
          DataTypes.VARINT,
          DataTypes.TIMESTAMP);

  @Override
  public int compare(ByteBuffer left, ByteBuffer right) {
    if (!left.hasRemaining() || !right.hasRemaining()) {
      return Boolean.compare(left.hasRemaining(), right.hasRemaining());
    } else if (type instanceof TupleType tuple) {
      return inTurn(tuple.getComponentTypes(), Cells.members(left), Cells.members(right));
    } else if (type instanceof UserDefinedType userType) {
      return inTurn(userType.getFieldTypes(), Cells.members(left), Cells.members(right));
    } else if (type instanceof MapType map) {
      List<DataType> types = List.of(map.getKeyType(), map.getValueType());
      return inTurn(types, Cells.elements(left), Cells.elements(right));
    } else if (type instanceof VectorType vector) {
      List<DataType> types = List.of(vector.getElementType());
      return inTurn(types, Cells.elements(vector, left), Cells.elements(vector, right));
    } else if (type instanceof ContainerType container) {
      List<DataType> types = List.of(container.getElementType());
      return inTurn(types, Cells.elements(left), Cells.elements(right));
    }
    return scalars(left, right);
  }

  private int scalars(ByteBuffer left, ByteBuffer right) {
    if (NUMERIC.contains(type)) {
      return new BigInteger(Cells.toArray(left)).compareTo(new BigInteger(Cells.toArray(right)));
    } else if (type.equals(DataTypes.DECIMAL)) {
      return CellValues.decimal(left).compareTo(CellValues.decimal(right));
    } else if (type.equals(DataTypes.FLOAT)) {
      return Float.compare(left.getFloat(left.position()), right.getFloat(right.position()));
    } else if (type.equals(DataTypes.DOUBLE)) {
      return Double.compare(left.getDouble(left.position()), right.getDouble(right.position()));
    } else if (type.equals(DataTypes.UUID) || type.equals(DataTypes.TIMEUUID)) {
      return sortableUuid(left).compareTo(sortableUuid(right));
    }
    return Arrays.compareUnsigned(Cells.toArray(left), Cells.toArray(right));
  }

  private String sortableUuid(ByteBuffer cell) {
    UUID uuid = (UUID) CellValues.decode(type, cell);
    return type.equals(DataTypes.UUID) ? SortableText.ofUuid(uuid) : SortableText.ofTimeUuid(uuid);
  }

  /** A part that is null or missing comes first. */
  private static int inTurn(
      List<DataType> types,
      List<? extends @Nullable ByteBuffer> left,
      List<? extends @Nullable ByteBuffer> right) {
    int order = 0;
    for (int i = 0; order == 0 && i < Math.max(left.size(), right.size()); i++) {
      ByteBuffer first = i < left.size() ? left.get(i) : null;
      ByteBuffer second = i < right.size() ? right.get(i) : null;
      order =
          first == null || second == null
              ? Boolean.compare(first != null, second != null)
              : new CellOrder(types.get(i % types.size())).compare(first, second);
    }
    return order;
  }
}
