package dev.cqlgate.types;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * Text that orders the rows of a partition by their clustering values, so that Solr can list the
 * documents of a {@link Slice}. It is a stored format: a term of {@link DocumentFields#CELLS}.
 *
 * <p>A position is the partition's token, then each of the first clustering values followed by a
 * dash. It never contradicts Cassandra's order, but long texts, and all values of a type without an
 * order here, may share a position. So the span of a slice can include rows outside the slice.
 */
public final class RowPositions {
  /** The term of every document that has a position. Those without one may be in any slice. */
  public static final String MARKER = "o";

  private static final HexFormat HEX = HexFormat.of();
  private static final int MAX_COLUMNS = 4;
  private static final int MAX_VALUE_CHARS = 64;

  /** Sorts before every character of a value. */
  private static final String END = "-";

  /** Sorts after {@link #END}, and before every character of a value. */
  private static final String AFTER_END = ".";

  private static final Map<DataType, Integer> SIGNED_BYTES =
      Map.of(
          DataTypes.TINYINT,
          1,
          DataTypes.SMALLINT,
          2,
          DataTypes.INT,
          4,
          DataTypes.BIGINT,
          8,
          DataTypes.TIMESTAMP,
          8);
  private static final Set<DataType> BYTE_ORDERED =
      Set.of(
          DataTypes.ASCII,
          DataTypes.TEXT,
          DataTypes.BLOB,
          DataTypes.INET,
          DataTypes.DATE,
          DataTypes.TIME,
          DataTypes.BOOLEAN);

  /** The positions from {@code first}, inclusive, to {@code end}, exclusive. */
  public record Span(String first, String end) {
    public boolean contains(String position) {
      return first.compareTo(position) <= 0 && position.compareTo(end) < 0;
    }
  }

  private RowPositions() {}

  /**
   * The position of a row. A row with an empty or malformed clustering value has none, because each
   * type sorts such values differently.
   */
  public static Optional<String> of(RowKey key, TableShape table) {
    StringBuilder position = new StringBuilder(MARKER).append(HEX.toHexDigits(key.token()));
    for (int i = 0; i < Math.min(MAX_COLUMNS, key.clustering().size()); i++) {
      Optional<String> value = text(table.clustering().get(i).type(), key.clustering().get(i));
      if (value.isEmpty()) {
        return Optional.empty();
      }
      position.append(value.get()).append(END);
    }
    return Optional.of(position.toString());
  }

  /** A span that contains the position of every row in the slice. */
  public static Span spanOf(Slice slice, TableShape table) {
    RowKey prefix = slice.prefix();
    Optional<String> known = of(prefix, table);
    String start = known.orElseGet(() -> MARKER + HEX.toHexDigits(prefix.token()));
    Span whole = new Span(start, start + "~");
    if (known.isEmpty() || prefix.clustering().size() >= MAX_COLUMNS) {
      return whole;
    }
    DataType type = table.clustering().get(prefix.clustering().size()).type();
    return new Span(
        slice
            .range()
            .lower()
            .flatMap(bound -> boundText(type, bound, END, AFTER_END))
            .map(start::concat)
            .orElse(whole.first),
        slice
            .range()
            .upper()
            .flatMap(bound -> boundText(type, bound, AFTER_END, END))
            .map(start::concat)
            .orElse(whole.end));
  }

  /**
   * The position of a bound. An exclusive bound is made inclusive if other values may share its
   * position.
   */
  private static Optional<String> boundText(
      DataType type, ClusteringRange.Bound bound, String including, String excluding) {
    return text(type, bound.value())
        .map(
            text ->
                text
                    + (bound.inclusive() || text.isEmpty() || text.length() == MAX_VALUE_CHARS
                        ? including
                        : excluding));
  }

  private static Optional<String> text(DataType type, ByteBuffer cell) {
    try {
      return Optional.of(cell)
          .filter(ByteBuffer::hasRemaining)
          .map(value -> ordered(type, CanonicalCells.of(type, value)))
          .map(text -> text.substring(0, Math.min(text.length(), MAX_VALUE_CHARS)));
    } catch (IndexOutOfBoundsException
        | BufferUnderflowException
        | IllegalArgumentException malformed) {
      return Optional.empty();
    }
  }

  private static String ordered(DataType type, ByteBuffer cell) {
    int start = cell.position();
    if (BYTE_ORDERED.contains(type)) {
      return HEX.formatHex(
          Cells.toArray(cell.slice(start, Math.min(cell.remaining(), MAX_VALUE_CHARS / 2))));
    } else if (SIGNED_BYTES.containsKey(type)) {
      byte[] bytes = Cells.toArray(cell.slice(start, SIGNED_BYTES.get(type)));
      bytes[0] ^= Byte.MIN_VALUE;
      return HEX.formatHex(bytes);
    } else if (type.equals(DataTypes.FLOAT) || type.equals(DataTypes.DOUBLE)) {
      long bits =
          Double.doubleToLongBits(
              type.equals(DataTypes.FLOAT) ? cell.getFloat(start) : cell.getDouble(start));
      return HEX.toHexDigits(bits < 0 ? ~bits : bits ^ Long.MIN_VALUE);
    } else if (type.equals(DataTypes.UUID) || type.equals(DataTypes.TIMEUUID)) {
      UUID uuid = new UUID(cell.getLong(start), cell.getLong(start + Long.BYTES));
      return type.equals(DataTypes.UUID)
          ? SortableText.ofUuid(uuid)
          : SortableText.ofTimeUuid(uuid);
    } else if (type.equals(DataTypes.DECIMAL)) {
      return SortableText.of(CellValues.decimal(cell));
    } else if (type.equals(DataTypes.VARINT)) {
      return SortableText.of(new BigDecimal(new BigInteger(Cells.toArray(cell))));
    }
    return "";
  }
}
