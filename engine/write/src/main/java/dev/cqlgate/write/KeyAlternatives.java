package dev.cqlgate.write;

import dev.cqlgate.types.BoundValue;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The values that a write allows for one key column, or for several neighbouring ones together.
 *
 * @param width the number of columns
 * @param cells that many cells for each alternative, one alternative after another
 */
record KeyAlternatives(int width, List<ByteBuffer> cells) {
  /** Stands for values that cannot be determined. */
  static final KeyAlternatives UNKNOWN = new KeyAlternatives(0, List.of());

  /** A single value. Null and unset are unknown, and Cassandra will refuse them. */
  static KeyAlternatives of(BoundValue value) {
    return value instanceof BoundValue.Present present
        ? new KeyAlternatives(1, List.of(present.bytes()))
        : UNKNOWN;
  }

  boolean isKnown() {
    return width > 0;
  }

  int alternatives() {
    return cells.size() / width;
  }

  /** Appends each alternative to each key prefix. */
  List<List<ByteBuffer>> extend(List<List<ByteBuffer>> prefixes) {
    List<List<ByteBuffer>> keys = new ArrayList<>(prefixes.size() * alternatives());
    for (List<ByteBuffer> prefix : prefixes) {
      for (int first = 0; first < cells.size(); first += width) {
        List<ByteBuffer> key = new ArrayList<>(prefix.size() + width);
        key.addAll(prefix);
        key.addAll(cells.subList(first, first + width));
        keys.add(key);
      }
    }
    return keys;
  }
}
