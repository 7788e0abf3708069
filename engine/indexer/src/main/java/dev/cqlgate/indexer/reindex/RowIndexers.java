package dev.cqlgate.indexer.reindex;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.catalog.Generation;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.rows.FetchSize;
import dev.cqlgate.indexer.rows.RowSource;
import dev.cqlgate.indexer.rows.RowSourceFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Keeps a {@link RowIndexer} for each collection of one index, until its schema changes. */
@ThreadSafe
public final class RowIndexers {
  private final IndexHandle index;
  private final RowSourceFactory rowSources;
  private final BooleanSupplier supportsElementTtls;
  private final Function<String, SolrIndex> solrIndexes;
  private final FetchSize fetchSize;
  private final IndexingListener listener;
  private final Clock clock;

  @GuardedBy("this")
  private List<RowIndexer> cached = List.of();

  @GuardedBy("this")
  private boolean elementTtls;

  RowIndexers(
      IndexHandle index,
      RowSourceFactory rowSources,
      BooleanSupplier supportsElementTtls,
      Function<String, SolrIndex> solrIndexes,
      FetchSize fetchSize,
      IndexingListener listener,
      Clock clock) {
    this.index = index;
    this.rowSources = rowSources;
    this.supportsElementTtls = supportsElementTtls;
    this.solrIndexes = solrIndexes;
    this.fetchSize = fetchSize;
    this.listener = listener;
    this.clock = clock;
  }

  /** Returns one for each collection that takes writes now, the serving one first. */
  public List<RowIndexer> all() {
    return index.current().map(this::update).orElse(List.of());
  }

  /**
   * Returns the one with the collection's newest schema.
   *
   * @throws CancellationException if the collection no longer belongs to the index
   */
  public RowIndexer forCollection(String collection) {
    return all().stream()
        .filter(indexer -> indexer.collection().equals(collection))
        .findFirst()
        .orElseThrow(
            () ->
                new CancellationException(
                    "The search index on " + index.table() + " was dropped or rebuilt."));
  }

  /** As {@link #forCollection}, to compare without writing. */
  public Inspector inspector(String collection) {
    return forCollection(collection).inspector();
  }

  private synchronized List<RowIndexer> update(SearchIndex current) {
    if (supportsElementTtls.getAsBoolean() != elementTtls) {
      // Cassandra was upgraded or downgraded, which changes the select lists.
      elementTtls = !elementTtls;
      cached = List.of();
    }
    List<RowIndexer> indexers = new ArrayList<>();
    for (Generation generation : current.generations()) {
      Optional<RowIndexer> known =
          cached.stream().filter(each -> each.isFor(generation)).findFirst();
      indexers.add(known.isPresent() ? known.get() : create(generation));
    }
    cached = List.copyOf(indexers);
    return cached;
  }

  @GuardedBy("this")
  private RowIndexer create(Generation generation) {
    RowSource rows = rowSources.create(generation.schema(), elementTtls, fetchSize);
    SolrIndex solr = solrIndexes.apply(generation.collection());
    return new RowIndexer(generation, rows, solr, fetchSize, listener, clock);
  }
}
