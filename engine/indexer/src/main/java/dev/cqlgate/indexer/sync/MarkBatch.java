package dev.cqlgate.indexer.sync;

import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.Slice;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Marks with their repeats removed. Keys are canonical and in the order of their tokens, so that
 * neighbours share a partition, a replica and a shard.
 *
 * @param rows whole keys
 * @param slices partitions and parts of them
 * @param wholeTable whether any mark names every row
 */
record MarkBatch(List<RowKey> rows, List<Slice> slices, boolean wholeTable) {

  static MarkBatch of(List<Mark> marks, TableShape table) {
    Set<RowKey> rows = new HashSet<>();
    Set<Slice> slices = new HashSet<>();
    boolean wholeTable = false;
    for (Mark mark : marks) {
      RowKey key = mark.prefix();
      if (key == null || !fits(key, table)) {
        wholeTable = true;
      } else if (key.clustering().size() == table.clustering().size()) {
        rows.add(key.canonical(table));
      } else {
        slices.add(new Slice(key.canonical(table), mark.range()));
      }
    }
    return new MarkBatch(byToken(rows, key -> key), byToken(slices, Slice::prefix), wholeTable);
  }

  /** A key does not fit if its write was planned for a dropped table of the same name. */
  static boolean fits(RowKey key, TableShape table) {
    return key.partition().components().size() == table.partitionKey().size()
        && key.clustering().size() <= table.clustering().size();
  }

  /** Runs of about equal length, and of at most this many keys. */
  static <T> List<List<T>> runs(List<T> keys, int longest) {
    int count = (keys.size() + longest - 1) / longest;
    List<List<T>> runs = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      runs.add(keys.subList(i * keys.size() / count, (i + 1) * keys.size() / count));
    }
    return runs;
  }

  private static <T> List<T> byToken(Set<T> keys, Function<T, RowKey> keyOf) {
    record Placed<T>(long token, T key) {}
    return keys.stream()
        .map(key -> new Placed<>(keyOf.apply(key).token(), key))
        .sorted(Comparator.comparingLong(Placed::token))
        .map(Placed::key)
        .toList();
  }
}
