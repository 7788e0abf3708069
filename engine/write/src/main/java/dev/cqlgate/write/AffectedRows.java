package dev.cqlgate.write;

import static java.util.Objects.requireNonNull;

import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.indexer.dirty.WriteTtl;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The marks of a write, and whether they cover more than the write itself. */
record AffectedRows(List<DirtyMark> marks, Widening widening) {
  static final AffectedRows NONE = new AffectedRows(List.of(), Widening.NONE);

  /** IN lists multiply. Beyond this many rows, their partitions are marked instead. */
  static final int MAX_ROWS = 4_096;

  /** Beyond this many partitions the table is marked, which costs far more. */
  static final int MAX_PARTITIONS = 65_536;

  static AffectedRows wholeTable(TableId table) {
    return new AffectedRows(List.of(DirtyMark.everyRow(table)), Widening.TABLE);
  }

  /**
   * Marks every key that the alternatives allow.
   *
   * @param alternatives for the leading columns of the primary key, in its order
   */
  static AffectedRows of(TableShape table, List<KeyAlternatives> alternatives, WriteScope scope) {
    int partitionWidth = table.partitionKey().size();
    int wanted =
        scope == WriteScope.PARTITIONS
            ? partitionWidth
            : partitionWidth + table.clustering().size();
    List<List<ByteBuffer>> keys = List.of(List.of());
    int width = 0;
    Widening widening = Widening.NONE;
    for (int i = 0; i < alternatives.size() && width < wanted; i++) {
      KeyAlternatives column = alternatives.get(i);
      long limit = width < partitionWidth ? MAX_PARTITIONS : Math.max(MAX_ROWS, keys.size());
      if (!column.isKnown() || (long) keys.size() * column.alternatives() > limit) {
        widening = Widening.PARTITION;
        break;
      }
      keys = column.extend(keys);
      width += column.width();
    }
    if (keys.isEmpty()) {
      return NONE;
    }
    return width < partitionWidth
        ? wholeTable(table.id())
        : new AffectedRows(marks(table, keys), widening);
  }

  AffectedRows withTtl(WriteTtl ttl) {
    return new AffectedRows(marks.stream().map(mark -> mark.withTtl(ttl)).toList(), widening);
  }

  /** Narrows each mark by a range that follows its prefix. A widened mark has a shorter prefix. */
  AffectedRows within(RangeRestriction.Resolved resolved) {
    if (widening != Widening.NONE) {
      return this;
    }
    List<DirtyMark> narrowed = new ArrayList<>(marks.size());
    for (DirtyMark mark : marks) {
      RowKey prefix = requireNonNull(mark.prefix());
      List<ByteBuffer> clustering = new ArrayList<>(prefix.clustering());
      clustering.addAll(resolved.shared());
      narrowed.add(
          new DirtyMark(
              mark.table(),
              new RowKey(prefix.partition(), clustering),
              resolved.range(),
              mark.ttl()));
    }
    return new AffectedRows(narrowed, widening);
  }

  static AffectedRows union(List<AffectedRows> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    List<DirtyMark> marks = new ArrayList<>();
    Widening widest = Widening.NONE;
    for (AffectedRows part : parts) {
      marks.addAll(part.marks);
      widest = part.widening.compareTo(widest) > 0 ? part.widening : widest;
    }
    return new AffectedRows(marks, widest);
  }

  private static List<DirtyMark> marks(TableShape table, List<List<ByteBuffer>> keys) {
    int partitionWidth = table.partitionKey().size();
    List<DirtyMark> marks = new ArrayList<>(keys.size());
    for (List<ByteBuffer> cells : keys) {
      RowKey key =
          RowKey.of(cells.subList(0, partitionWidth), cells.subList(partitionWidth, cells.size()));
      marks.add(DirtyMark.of(table.id(), key));
    }
    return marks;
  }
}
