package dev.cqlgate.indexer.transfer;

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

  /** Smaller scopes, chosen by some of its documents; none if it lies within one partition. */
  List<Scope> split(List<StoredDocument> sample);

  /** Its two halves; none if it lies within one partition. */
  List<? extends Scope> halves();

  /** A Solr filter for the scope's documents. It may match more: see {@link #contains}. */
  String filter();

  /** True for all its rows, and perhaps for a few that lie next to them. */
  boolean contains(RowKey key);

  /** The partitions from one token to another, both included. */
  record Tokens(long first, long last) implements Scope {
    /** The median token is a scope of its own, as it may be that of one wide partition. */
    @Override
    public List<Scope> split(List<StoredDocument> sample) {
      if (first == last) {
        return List.of();
      }
      long[] tokens = sample.stream().mapToLong(each -> each.key().token()).sorted().toArray();
      long median = tokens[tokens.length / 2];
      List<Scope> parts = new ArrayList<>();
      if (median > first) {
        parts.add(new Tokens(first, median - 1));
      }
      parts.add(new Tokens(median, median));
      if (median < last) {
        parts.add(new Tokens(median + 1, last));
      }
      return parts;
    }

    @Override
    public List<Scope> halves() {
      long middle = first + ((last - first) >>> 1);
      return first == last
          ? List.of()
          : List.of(new Tokens(first, middle), new Tokens(middle + 1, last));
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
  final class Slices implements Scope {
    private final TableShape table;
    private final List<Slice> slices;
    private final Map<PartitionKey, List<RowPositions.Span>> spans = new LinkedHashMap<>();

    public Slices(TableShape table, List<Slice> slices) {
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
    public List<Scope> split(List<StoredDocument> sample) {
      return List.copyOf(halves());
    }

    @Override
    public List<Slices> halves() {
      int middle = slices.size() / 2;
      return middle == 0
          ? List.of()
          : List.of(
              new Slices(table, slices.subList(0, middle)),
              new Slices(table, slices.subList(middle, slices.size())));
    }

    /** Each span is a query of its own, so that no index's maxBooleanClauses can refuse them. */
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
