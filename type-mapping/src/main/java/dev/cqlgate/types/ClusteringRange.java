package dev.cqlgate.types;

import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * Bounds on the values of one clustering column, in the order of its type, whatever the table's
 * clustering order. A missing bound leaves that side open.
 */
public record ClusteringRange(Optional<Bound> lower, Optional<Bound> upper) {
  public static final ClusteringRange ALL = new ClusteringRange(Optional.empty(), Optional.empty());

  /**
   * One end of a range.
   *
   * @param value copied when the bound is made; readers must not move its position
   */
  public record Bound(ByteBuffer value, boolean inclusive) {
    public Bound {
      value = ByteBuffer.wrap(Cells.toArray(value));
    }
  }
}
