package dev.cqlgate.search;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.translator.PartitionSearch;
import dev.cqlgate.types.TableId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A join that its user may run, translated for the index that it reads.
 *
 * @param parameter where the search that it stands in takes its partitions
 * @param nested the joins in its own query
 */
record BoundJoin(
    String parameter, SearchIndex index, PartitionSearch search, List<BoundJoin> nested) {

  /** The joins inside this one and then itself, which is the order in which they run. */
  Stream<BoundJoin> withNested() {
    return Stream.concat(nested.stream().flatMap(BoundJoin::withNested), Stream.of(this));
  }

  /** An index, and then those that these joins read, each once. */
  static List<SearchIndex> indexes(SearchIndex own, List<BoundJoin> joins) {
    Map<TableId, SearchIndex> all = new LinkedHashMap<>(Map.of(own.table(), own));
    joins.stream()
        .flatMap(BoundJoin::withNested)
        .forEach(join -> all.putIfAbsent(join.index().table(), join.index()));
    return List.copyOf(all.values());
  }
}
