package dev.cqlgate.gateway.write;

import static java.util.Objects.requireNonNull;

import dev.cqlgate.indexer.sync.DirtyMark;
import dev.cqlgate.indexer.sync.WriteTtl;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The marks of a write, and whether they cover more than the write itself. */
record Rows(List<DirtyMark> marks, Widening widening) {
  static final Rows NONE = new Rows(List.of(), Widening.NONE);

  /** IN lists multiply. Beyond this many rows, their partitions are marked instead. */
  static final int MAX_ROWS = 4_096;

  /** Beyond this many partitions the table is marked, which costs far more. */
  static final int MAX_PARTITIONS = 65_536;

  static Rows wholeTable(TableId table) {
    return new Rows(List.of(DirtyMark.everyRow(table)), Widening.TABLE);
  }

  /**
   * Marks every key that the choices allow.
   *
   * @param choices for the leading columns of the primary key, in its order
   */
  static Rows of(TableShape table, List<Choice> choices, Reach reach) {
    int partitionWidth = table.partitionKey().size();
    int wanted =
        reach == Reach.PARTITIONS ? partitionWidth : partitionWidth + table.clustering().size();
    List<List<ByteBuffer>> keys = List.of(List.of());
    int width = 0;
    Widening widening = Widening.NONE;
    for (int i = 0; i < choices.size() && width < wanted; i++) {
      Choice choice = choices.get(i);
      long limit = width < partitionWidth ? MAX_PARTITIONS : Math.max(MAX_ROWS, keys.size());
      if (!choice.isKnown() || (long) keys.size() * choice.alternatives() > limit) {
        widening = Widening.PARTITION;
        break;
      }
      keys = choice.extend(keys);
      width += choice.width();
    }
    if (keys.isEmpty()) {
      return NONE;
    }
    return width < partitionWidth ? wholeTable(table.id()) : new Rows(marks(table, keys), widening);
  }

  Rows withTtl(WriteTtl ttl) {
    return new Rows(marks.stream().map(mark -> mark.withTtl(ttl)).toList(), widening);
  }

  /** Narrows each mark by a range that follows its prefix. A widened mark has a shorter prefix. */
  Rows within(RangeRestriction.Resolved resolved) {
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
    return new Rows(narrowed, widening);
  }

  static Rows union(List<Rows> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    List<DirtyMark> marks = new ArrayList<>();
    Widening widest = Widening.NONE;
    for (Rows part : parts) {
      marks.addAll(part.marks);
      widest = part.widening.compareTo(widest) > 0 ? part.widening : widest;
    }
    return new Rows(marks, widest);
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
