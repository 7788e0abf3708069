package dev.cqlgate.types;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.VectorType;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Splits and joins the serialized form of collections, tuples and vectors. Unlike the driver's
 * codecs, it leaves the parts as bytes. No method moves the position of a buffer that it is given,
 * unless it says so.
 */
public final class Cells {
  /** The types whose elements a vector stores without a length. */
  private static final Map<DataType, Integer> FIXED_SIZES =
      Map.of(
          DataTypes.BOOLEAN, 1,
          DataTypes.INT, 4,
          DataTypes.FLOAT, 4,
          DataTypes.BIGINT, 8,
          DataTypes.DOUBLE, 8,
          DataTypes.TIMESTAMP, 8,
          DataTypes.UUID, 16,
          DataTypes.TIMEUUID, 16);

  private Cells() {}

  /** The elements of a list or set; for a map, its keys and values in turn. */
  public static List<ByteBuffer> elements(ByteBuffer collection) {
    List<ByteBuffer> elements = new ArrayList<>();
    ByteBuffer in = collection.duplicate();
    if (in.hasRemaining()) {
      in.position(in.position() + Integer.BYTES);
    }
    while (in.hasRemaining()) {
      elements.add(take(in, Math.max(0, in.getInt())));
    }
    return elements;
  }

  /** The members of a tuple or user type. Null members at the end may be left out. */
  public static List<@Nullable ByteBuffer> members(ByteBuffer tuple) {
    List<@Nullable ByteBuffer> members = new ArrayList<>();
    ByteBuffer in = tuple.duplicate();
    while (in.hasRemaining()) {
      int length = in.getInt();
      members.add(length < 0 ? null : take(in, length));
    }
    return members;
  }

  /** The elements of a vector. */
  public static List<ByteBuffer> elements(VectorType type, ByteBuffer vector) {
    List<ByteBuffer> elements = new ArrayList<>();
    ByteBuffer in = vector.duplicate();
    int size = fixedSize(type.getElementType());
    while (in.hasRemaining()) {
      elements.add(take(in, size > 0 ? size : readVectorLength(in)));
    }
    return elements;
  }

  /** The scalars or tuples inside any collections; of a map, the values. */
  public static List<ByteBuffer> values(DataType type, ByteBuffer cell) {
    Optional<DataType> elementType = Validators.elementType(type);
    if (elementType.isEmpty()) {
      return List.of(cell);
    }
    List<ByteBuffer> elements =
        type instanceof VectorType vector ? elements(vector, cell) : elements(cell);
    int step = type instanceof MapType ? 2 : 1;
    List<ByteBuffer> values = new ArrayList<>();
    for (int i = step - 1; i < elements.size(); i += step) {
      values.addAll(values(elementType.get(), elements.get(i)));
    }
    return values;
  }

  /** Serializes a list. */
  public static ByteBuffer list(List<? extends @Nullable ByteBuffer> elements) {
    return join(ByteBuffer.allocate(Integer.BYTES).putInt(0, elements.size()), elements);
  }

  /** Serializes a map, in the order of its entries. */
  public static ByteBuffer map(Map<ByteBuffer, ByteBuffer> entries) {
    List<ByteBuffer> keysAndValues = new ArrayList<>();
    entries.forEach((key, value) -> keysAndValues.addAll(List.of(key, value)));
    return join(ByteBuffer.allocate(Integer.BYTES).putInt(0, entries.size()), keysAndValues);
  }

  /** Serializes a vector. */
  public static ByteBuffer vector(VectorType type, List<ByteBuffer> elements) {
    boolean withLengths = fixedSize(type.getElementType()) == 0;
    ByteBuffer out =
        ByteBuffer.allocate(
            elements.stream().mapToInt(each -> each.remaining() + Integer.BYTES + 1).sum());
    for (ByteBuffer element : elements) {
      if (withLengths) {
        writeVectorLength(element.remaining(), out);
      }
      out.put(element.duplicate());
    }
    return out.flip();
  }

  /** Serializes a tuple or user type. */
  public static ByteBuffer tuple(List<? extends @Nullable ByteBuffer> members) {
    return join(ByteBuffer.allocate(0), members);
  }

  public static byte[] toArray(ByteBuffer cell) {
    byte[] bytes = new byte[cell.remaining()];
    cell.get(cell.position(), bytes);
    return bytes;
  }

  /** Returns the next {@code length} bytes, and moves the buffer's position past them. */
  static ByteBuffer take(ByteBuffer in, int length) {
    ByteBuffer part = in.slice(in.position(), length);
    in.position(in.position() + length);
    return part;
  }

  /**
   * Writes the head, then each part prefixed by its length. Tuples and collections have this form.
   */
  static ByteBuffer join(ByteBuffer head, List<? extends @Nullable ByteBuffer> parts) {
    int size = head.remaining();
    for (ByteBuffer part : parts) {
      size += Integer.BYTES + (part == null ? 0 : part.remaining());
    }
    ByteBuffer out = ByteBuffer.allocate(size).put(head.duplicate());
    for (ByteBuffer part : parts) {
      if (part == null) {
        out.putInt(-1);
      } else {
        out.putInt(part.remaining()).put(part.duplicate());
      }
    }
    return out.flip();
  }

  /**
   * Copies the cells, so that a key neither retains a network buffer nor changes when it is reused.
   */
  static List<ByteBuffer> copies(List<ByteBuffer> cells) {
    ByteBuffer[] copies = new ByteBuffer[cells.size()];
    for (int i = 0; i < copies.length; i++) {
      copies[i] = ByteBuffer.wrap(toArray(cells.get(i)));
    }
    return List.of(copies);
  }

  /** The size of each value in bytes, or zero for a variable-length type. */
  private static int fixedSize(DataType type) {
    return type instanceof VectorType vector
        ? vector.getDimensions() * fixedSize(vector.getElementType())
        : FIXED_SIZES.getOrDefault(type, 0);
  }

  /**
   * Reads Cassandra's unsigned vint: the first byte has a leading one-bit for each byte that
   * follows.
   */
  private static int readVectorLength(ByteBuffer in) {
    int first = in.get() & 0xff;
    int extraBytes = Integer.numberOfLeadingZeros(~(first << 24));
    int length = first & (0xff >> extraBytes);
    for (int i = 0; i < extraBytes; i++) {
      length = (length << 8) | (in.get() & 0xff);
    }
    return length;
  }

  private static void writeVectorLength(int length, ByteBuffer out) {
    int extraBytes = (Integer.SIZE - Integer.numberOfLeadingZeros(length | 1) - 1) / 7;
    out.put((byte) (~(0xff >> extraBytes) | (long) length >> (8 * extraBytes)));
    for (int i = extraBytes - 1; i >= 0; i--) {
      out.put((byte) (length >> (8 * i)));
    }
  }
}
