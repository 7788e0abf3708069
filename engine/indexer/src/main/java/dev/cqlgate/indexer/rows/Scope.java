package dev.cqlgate.indexer.rows;

import static java.util.stream.Collectors.joining;

import dev.cqlgate.types.ClusteringRange;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.PartitionKey;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.RowPositions;
import dev.cqlgate.types.Slice;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A part of a table that both Cassandra and Solr can list. */
public sealed interface Scope {

  /** Splits the scope, guided by a sample of its keys. Empty if it cannot be split. */
  List<Scope> split(List<RowKey> sample);

  /** Returns its two halves. Empty if it is a single token or slice. */
  List<? extends Scope> halves();

  /** Returns a Solr filter for the scope's documents. It may match more: see {@link #contains}. */
  String filter();

  /** Whether the scope has this key. It may also be true for a few keys next to the scope. */
  boolean contains(RowKey key);

  /** The partitions from one token to another, both included. */
  record TokenInterval(long first, long last) implements Scope {
    /** The median token is a scope of its own, as it may be that of one wide partition. */
    @Override
    public List<Scope> split(List<RowKey> sample) {
      if (first == last) {
        return List.of();
      }
      long[] tokens = sample.stream().mapToLong(RowKey::token).sorted().toArray();
      long median = tokens[tokens.length / 2];
      List<Scope> parts = new ArrayList<>();
      if (median > first) {
        parts.add(new TokenInterval(first, median - 1));
      }
      parts.add(new TokenInterval(median, median));
      if (median < last) {
        parts.add(new TokenInterval(median + 1, last));
      }
      return parts;
    }

    @Override
    public List<Scope> halves() {
      long middle = first + ((last - first) >>> 1);
      return first == last
          ? List.of()
          : List.of(new TokenInterval(first, middle), new TokenInterval(middle + 1, last));
    }

    @Override
    public String filter() {
      return "{!cache=false}" + DocumentFields.TOKEN + ":[" + first + " TO " + last + "]";
    }

    @Override
    public boolean contains(RowKey key) {
      long token = key.token();
      return first <= token && token <= last;
    }
  }

  /** The rows of these slices, whose prefixes are canonical. */
  final class SliceSet implements Scope {
    private final TableShape table;
    private final List<Slice> slices;
    private final Map<PartitionKey, List<RowPositions.Span>> spans = new LinkedHashMap<>();

    public SliceSet(TableShape table, List<Slice> slices) {
      this.table = table;
      this.slices = List.copyOf(slices);
      for (Slice slice : slices) {
        spans
            .computeIfAbsent(slice.prefix().partition(), absent -> new ArrayList<>())
            .add(RowPositions.spanOf(slice, table));
      }
    }

    public List<Slice> slices() {
      return slices;
    }

    @Override
    public List<Scope> split(List<RowKey> sample) {
      return List.copyOf(halves());
    }

    @Override
    public List<SliceSet> halves() {
      int middle = slices.size() / 2;
      return middle == 0
          ? List.of()
          : List.of(
              new SliceSet(table, slices.subList(0, middle)),
              new SliceSet(table, slices.subList(middle, slices.size())));
    }

    /** Each span is a nested query, so that the filter never exceeds maxBooleanClauses. */
    @Override
    public String filter() {
      String partitions =
          "{!terms cache=false f="
              + DocumentFields.PARTITION
              + "}"
              + spans.keySet().stream().map(PartitionKey::term).collect(joining(","));
      if (slices.stream()
          .allMatch(
              slice ->
                  slice.prefix().clustering().isEmpty()
                      && slice.range().equals(ClusteringRange.ALL))) {
        return partitions;
      }
      String positions =
          spans.values().stream()
              .flatMap(List::stream)
              .map(
                  span ->
                      " should=\"%s:[%s TO %s}\""
                          .formatted(DocumentFields.CELLS, span.first(), span.end()))
              .collect(joining());
      return "{!bool cache=false filter='%s' filter='{!bool%s should=\"*:* -%s:%s\"}'}"
          .formatted(partitions, positions, DocumentFields.CELLS, RowPositions.MARKER);
    }

    @Override
    public boolean contains(RowKey key) {
      Optional<String> position = RowPositions.of(key, table);
      return spans.getOrDefault(key.partition(), List.of()).stream()
          .anyMatch(span -> position.map(span::contains).orElse(true));
    }
  }
}
