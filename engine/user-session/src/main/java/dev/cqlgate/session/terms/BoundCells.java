package dev.cqlgate.session.terms;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.ListType;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.SetType;
import com.datastax.oss.driver.api.core.type.TupleType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import com.datastax.oss.protocol.internal.ProtocolConstants;
import dev.cqlgate.types.Cells;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Tells which bound values Cassandra keeps byte for byte. It decodes a bound collection and encodes
 * it again, which sorts sets and maps and gives some elements another spelling.
 */
final class BoundCells {
  private static final Set<DataType> BYTE_ORDERED =
      Set.of(DataTypes.TEXT, DataTypes.ASCII, DataTypes.BLOB);
  private static final Set<DataType> SIGNED =
      Set.of(
          DataTypes.TINYINT,
          DataTypes.SMALLINT,
          DataTypes.INT,
          DataTypes.BIGINT,
          DataTypes.TIMESTAMP);
  private static final Set<DataType> OTHERS_WITH_ONE_SPELLING =
      Set.of(DataTypes.UUID, DataTypes.TIMEUUID, DataTypes.DATE, DataTypes.TIME);

  private BoundCells() {}

  /** Returns false also for a value of the wrong size, so that Cassandra gets to refuse it. */
  static boolean isKeptAsSent(DataType type, ByteBuffer cell) {
    if (type instanceof ListType list) {
      return isPlainCollection(List.of(list.getElementType()), cell, false);
    }
    if (type instanceof SetType set) {
      return isPlainCollection(List.of(set.getElementType()), cell, true);
    }
    if (type instanceof MapType map) {
      return isPlainCollection(List.of(map.getKeyType(), map.getValueType()), cell, true);
    }
    return size(type) == 0 || cell.remaining() == size(type);
  }

  private static boolean isPlainCollection(
      List<DataType> typesInTurn, ByteBuffer cell, boolean sorted) {
    int stride = typesInTurn.size();
    try {
      List<ByteBuffer> elements = Cells.elements(cell);
      boolean plain = cell.getInt(cell.position()) * (long) stride == elements.size();
      for (int i = 0; plain && i < elements.size(); i++) {
        DataType type = typesInTurn.get(i % stride);
        boolean isLaterKey = sorted && i > 0 && i % stride == 0;
        plain =
            hasOneSpelling(type, elements.get(i))
                && (!isLaterKey || ascends(type, elements.get(i - stride), elements.get(i)));
      }
      return plain;
    } catch (IndexOutOfBoundsException
        | IllegalArgumentException
        | BufferUnderflowException malformed) {
      return false;
    }
  }

  private static boolean hasOneSpelling(DataType type, ByteBuffer element) {
    if (SIGNED.contains(type) || OTHERS_WITH_ONE_SPELLING.contains(type)) {
      return element.remaining() == size(type);
    }
    return BYTE_ORDERED.contains(type)
        || type instanceof TupleType
        || type instanceof UserDefinedType;
  }

  private static boolean ascends(DataType type, ByteBuffer first, ByteBuffer second) {
    byte[] left = Cells.toArray(first);
    byte[] right = Cells.toArray(second);
    if (SIGNED.contains(type)) {
      return new BigInteger(left).compareTo(new BigInteger(right)) < 0;
    }
    return BYTE_ORDERED.contains(type) && Arrays.compareUnsigned(left, right) < 0;
  }

  /** Zero for a type whose values differ in size. */
  private static int size(DataType type) {
    return switch (type.getProtocolCode()) {
      case ProtocolConstants.DataType.BOOLEAN, ProtocolConstants.DataType.TINYINT -> 1;
      case ProtocolConstants.DataType.SMALLINT -> 2;
      case ProtocolConstants.DataType.INT,
          ProtocolConstants.DataType.FLOAT,
          ProtocolConstants.DataType.DATE ->
          4;
      case ProtocolConstants.DataType.BIGINT,
          ProtocolConstants.DataType.DOUBLE,
          ProtocolConstants.DataType.TIME,
          ProtocolConstants.DataType.TIMESTAMP ->
          8;
      case ProtocolConstants.DataType.UUID, ProtocolConstants.DataType.TIMEUUID -> 16;
      default -> 0;
    };
  }
}
