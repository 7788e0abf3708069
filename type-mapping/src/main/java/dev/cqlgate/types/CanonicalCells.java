package dev.cqlgate.types;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.ListType;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.SetType;
import com.datastax.oss.driver.api.core.type.TupleType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives values that Cassandra compares as equal the same bytes: decimals whatever their scale,
 * padded varints, any true boolean, any NaN, and tuples with or without their last null members.
 * The result is itself a valid value, and names the same row.
 */
public final class CanonicalCells {

  private CanonicalCells() {}

  /** The canonical bytes. Bytes that are not a valid value of the type are returned unchanged. */
  public static ByteBuffer of(DataType type, ByteBuffer cell) {
    try {
      return cell.hasRemaining() ? convert(type, cell) : cell;
    } catch (IndexOutOfBoundsException
        | BufferUnderflowException
        | IllegalArgumentException
        | ArithmeticException malformed) {
      // Cassandra rejects a malformed value, so no row has it and there is nothing to normalize.
      return cell;
    }
  }

  private static ByteBuffer convert(DataType type, ByteBuffer cell) {
    if (type instanceof ListType list) {
      return collection(List.of(list.getElementType()), cell);
    } else if (type instanceof SetType set) {
      return collection(List.of(set.getElementType()), cell);
    } else if (type instanceof MapType map) {
      return collection(List.of(map.getKeyType(), map.getValueType()), cell);
    } else if (type instanceof TupleType tuple) {
      return tuple(tuple.getComponentTypes(), cell);
    } else if (type instanceof UserDefinedType userType) {
      return tuple(userType.getFieldTypes(), cell);
    }
    return scalar(type, cell);
  }

  private static ByteBuffer scalar(DataType type, ByteBuffer cell) {
    int start = cell.position();
    if (type.equals(DataTypes.DECIMAL)) {
      return decimal(cell);
    } else if (type.equals(DataTypes.VARINT)) {
      return ByteBuffer.wrap(new BigInteger(Cells.toArray(cell)).toByteArray());
    } else if (type.equals(DataTypes.BOOLEAN)) {
      return ByteBuffer.wrap(new byte[] {(byte) (cell.get(start) == 0 ? 0 : 1)});
    } else if (type.equals(DataTypes.FLOAT) && Float.isNaN(cell.getFloat(start))) {
      return ByteBuffer.allocate(Float.BYTES).putFloat(0, Float.NaN);
    } else if (type.equals(DataTypes.DOUBLE) && Double.isNaN(cell.getDouble(start))) {
      return ByteBuffer.allocate(Double.BYTES).putDouble(0, Double.NaN);
    }
    return cell;
  }

  private static ByteBuffer decimal(ByteBuffer cell) {
    BigDecimal value = CellValues.decimal(cell).stripTrailingZeros();
    byte[] unscaled = value.unscaledValue().toByteArray();
    return ByteBuffer.allocate(Integer.BYTES + unscaled.length)
        .putInt(value.scale())
        .put(unscaled)
        .flip();
  }

  private static ByteBuffer collection(List<DataType> elementTypes, ByteBuffer cell) {
    List<ByteBuffer> elements = Cells.elements(cell);
    for (int i = 0; i < elements.size(); i++) {
      elements.set(i, of(elementTypes.get(i % elementTypes.size()), elements.get(i)));
    }
    return Cells.join(cell.slice(cell.position(), Integer.BYTES), elements);
  }

  private static ByteBuffer tuple(List<DataType> types, ByteBuffer cell) {
    List<@Nullable ByteBuffer> members = new ArrayList<>();
    for (ByteBuffer member : Cells.members(cell)) {
      members.add(member == null ? null : of(types.get(members.size()), member));
    }
    // Trailing nulls are removed, not added, so that the bytes stay the same after ALTER TYPE adds
    // a member. One member is kept, because Cassandra sorts an empty value before a tuple of nulls.
    while (members.size() > 1 && members.get(members.size() - 1) == null) {
      members.remove(members.size() - 1);
    }
    return Cells.tuple(members);
  }
}
