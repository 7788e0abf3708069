package dev.cqlgate.types;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values of one request.
 *
 * @param names one name for each value, or none where the values are positional
 */
public record BoundValues(List<BoundValue> values, List<String> names) {
  public static final BoundValues NONE = new BoundValues(List.of(), List.of());

  public static BoundValues positional(List<? extends @Nullable ByteBuffer> cells) {
    List<BoundValue> values = new ArrayList<>(cells.size());
    for (ByteBuffer cell : cells) {
      values.add(BoundValue.of(cell));
    }
    return new BoundValues(values, List.of());
  }

  public boolean named() {
    return !names.isEmpty();
  }

  /**
   * The value of a marker, or null where the client sent none. As in Cassandra, a marker takes the
   * first value that has its name.
   *
   * @param position the marker's place among the statement's markers, from 0
   * @param name the marker's own name, or else the one that Cassandra gives it (its column's)
   */
  public @Nullable BoundValue get(int position, String name) {
    int index = named() ? names.indexOf(name) : position;
    return index >= 0 && index < values.size() ? values.get(index) : null;
  }

  /** The total size of the values, in bytes. */
  public long length() {
    long length = 0;
    for (BoundValue value : values) {
      length += value instanceof BoundValue.Present present ? present.bytes().remaining() : 0;
    }
    return length;
  }
}
