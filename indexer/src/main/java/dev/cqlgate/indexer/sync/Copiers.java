package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.catalog.Generation;
import dev.cqlgate.indexer.catalog.SearchIndex;
import dev.cqlgate.indexer.transfer.CopyListener;
import dev.cqlgate.indexer.transfer.FetchSize;
import dev.cqlgate.indexer.transfer.RowCopier;
import java.util.ArrayList;
import java.util.List;

/** Keeps a copier for each collection of one index, for as long as its schema stays the same. */
final class Copiers {
  private final RowCopier.Backends backends;
  private final CopyListener listener;
  private final FetchSize fetchSize;
  private List<RowCopier> known = List.of();
  private boolean elementTtls;

  Copiers(RowCopier.Backends backends, CopyListener listener) {
    this.backends = backends;
    this.listener = listener;
    this.fetchSize = new FetchSize(backends.pageRows(), backends.largeRow());
  }

  /** The serving collection's comes first. */
  synchronized List<RowCopier> of(SearchIndex index) {
    if (backends.showsElementTtls() != elementTtls) {
      // Another version of Cassandra needs other reads.
      elementTtls = !elementTtls;
      known = List.of();
    }
    List<RowCopier> current = new ArrayList<>();
    for (Generation generation : index.generations()) {
      current.add(
          known.stream()
              .filter(copier -> copier.generation().equals(generation))
              .findFirst()
              .orElseGet(
                  () -> new RowCopier(backends, elementTtls, generation, fetchSize, listener)));
    }
    known = List.copyOf(current);
    return known;
  }
}
