package dev.cqlgate.indexer.batch;

import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.Slice;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Marks without their duplicates. Keys are canonical and in token order, so that neighbours share a
 * partition, a replica and a shard.
 *
 * @param rows whole keys
 * @param slices partitions and parts of them
 * @param wholeTable whether any mark names every row, or has a key that does not fit the table
 */
record MarkBatch(List<RowKey> rows, List<Slice> slices, boolean wholeTable) {

  static MarkBatch of(List<Mark> marks, TableShape table) {
    Set<RowKey> rows = new HashSet<>();
    Set<Slice> slices = new HashSet<>();
    boolean wholeTable = false;
    for (Mark mark : marks) {
      RowKey key = mark.prefix();
      if (key == null || !mark.fits(table)) {
        wholeTable = true;
      } else if (key.clustering().size() == table.clustering().size()) {
        rows.add(key.canonical(table));
      } else {
        slices.add(new Slice(key.canonical(table), mark.range()));
      }
    }
    return new MarkBatch(byToken(rows, key -> key), byToken(slices, Slice::prefix), wholeTable);
  }

  /** Returns a mark for each row and each slice. */
  List<Mark> toMarks(long millis) {
    return Stream.concat(
            rows.stream().map(key -> Mark.of(key, millis)),
            slices.stream().map(slice -> Mark.ofSlice(slice, millis)))
        .toList();
  }

  /** Splits the keys into chunks of about equal size, and of at most {@code maxSize}. */
  static <T> List<List<T>> chunks(List<T> keys, int maxSize) {
    int count = (keys.size() + maxSize - 1) / maxSize;
    List<List<T>> chunks = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      chunks.add(keys.subList(i * keys.size() / count, (i + 1) * keys.size() / count));
    }
    return chunks;
  }

  private static <T> List<T> byToken(Set<T> keys, Function<T, RowKey> keyOf) {
    record WithToken<T>(long token, T key) {}
    return keys.stream()
        .map(key -> new WithToken<>(keyOf.apply(key).token(), key))
        .sorted(Comparator.comparingLong(WithToken::token))
        .map(WithToken::key)
        .toList();
  }
}
