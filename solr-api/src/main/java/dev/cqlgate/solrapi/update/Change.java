package dev.cqlgate.solrapi.update;

import static java.util.Objects.requireNonNull;

import dev.cqlgate.types.Cells;
import dev.cqlgate.types.RowKey;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One add or delete of an update, checked and ready to run. */
sealed interface Change {
  /** Deletes the rows that match a query. */
  record ByQuery(String query) implements Change {}

  /**
   * Replaces or deletes a row. Its cells are packed, since an update holds all its rows at once.
   *
   * @param packed as a tuple: each column's position in the table, and then its cell
   */
  record OfRow(boolean deletes, ByteBuffer packed) implements Change {
    /** The heap beside the packed bytes. */
    private static final int OVERHEAD_BYTES = 104;

    /** Takes the cells by the positions of their columns. An empty one is an explicit null. */
    static OfRow add(Map<Integer, Optional<ByteBuffer>> cells) {
      return new OfRow(false, pack(cells));
    }

    static OfRow delete(RowKey key) {
      Map<Integer, Optional<ByteBuffer>> cells = new HashMap<>();
      key.cells().forEach(cell -> cells.put(cells.size(), Optional.of(cell)));
      return new OfRow(true, pack(cells));
    }

    Map<Integer, Optional<ByteBuffer>> cells() {
      List<@Nullable ByteBuffer> parts = Cells.members(packed);
      Map<Integer, Optional<ByteBuffer>> cells = new HashMap<>();
      for (int i = 0; i < parts.size(); i += 2) {
        cells.put(requireNonNull(parts.get(i)).getInt(0), Optional.ofNullable(parts.get(i + 1)));
      }
      return cells;
    }

    long heapBytes() {
      return OVERHEAD_BYTES + (long) packed.remaining();
    }

    private static ByteBuffer pack(Map<Integer, Optional<ByteBuffer>> cells) {
      List<@Nullable ByteBuffer> parts = new ArrayList<>();
      cells.forEach(
          (position, cell) -> {
            parts.add(ByteBuffer.allocate(Integer.BYTES).putInt(0, position));
            parts.add(cell.orElse(null));
          });
      return Cells.tuple(parts);
    }
  }
}
