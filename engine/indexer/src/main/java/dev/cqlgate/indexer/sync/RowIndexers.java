package dev.cqlgate.indexer.sync;

import dev.cqlgate.catalog.Generation;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.transfer.FetchSize;
import dev.cqlgate.indexer.transfer.IndexingListener;
import dev.cqlgate.indexer.transfer.RowIndexer;
import java.util.ArrayList;
import java.util.List;

/** Keeps a copier for each collection of one index, for as long as its schema stays the same. */
final class RowIndexers {
  private final RowIndexer.Backends backends;
  private final IndexingListener listener;
  private final FetchSize fetchSize;
  private List<RowIndexer> known = List.of();
  private boolean elementTtls;

  RowIndexers(RowIndexer.Backends backends, IndexingListener listener) {
    this.backends = backends;
    this.listener = listener;
    this.fetchSize = new FetchSize(backends.pageRows(), backends.largeRow());
  }

  /** The serving collection's comes first. */
  synchronized List<RowIndexer> of(SearchIndex index) {
    if (backends.showsElementTtls() != elementTtls) {
      // Another version of Cassandra needs other reads.
      elementTtls = !elementTtls;
      known = List.of();
    }
    List<RowIndexer> current = new ArrayList<>();
    for (Generation generation : index.generations()) {
      current.add(
          known.stream()
              .filter(copier -> copier.generation().equals(generation))
              .findFirst()
              .orElseGet(
                  () -> new RowIndexer(backends, elementTtls, generation, fetchSize, listener)));
    }
    known = List.copyOf(current);
    return known;
  }
}
