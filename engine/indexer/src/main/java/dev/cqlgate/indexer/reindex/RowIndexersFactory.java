package dev.cqlgate.indexer.reindex;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.rows.FetchSize;
import dev.cqlgate.indexer.rows.RowSourceFactory;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Creates the {@link RowIndexers} of each index. */
@ThreadSafe
public final class RowIndexersFactory {
  private final RowSourceFactory rowSources;
  private final BooleanSupplier supportsElementTtls;
  private final int maxPageRows;
  private final Function<String, SolrIndex> solrIndexes;
  private final Clock clock;

  /** All indexes share it, so that the heap holds one large row at a time. */
  private final ReentrantLock largeRowLock = new ReentrantLock(true);

  public RowIndexersFactory(
      RowSourceFactory rowSources,
      BooleanSupplier supportsElementTtls,
      int maxPageRows,
      Function<String, SolrIndex> solrIndexes,
      Clock clock) {
    this.rowSources = rowSources;
    this.supportsElementTtls = supportsElementTtls;
    this.maxPageRows = maxPageRows;
    this.solrIndexes = solrIndexes;
    this.clock = clock;
  }

  public RowIndexers create(IndexHandle index, IndexingListener listener) {
    FetchSize fetchSize = new FetchSize(maxPageRows, largeRowLock);
    return new RowIndexers(
        index, rowSources, supportsElementTtls, solrIndexes, fetchSize, listener, clock);
  }
}
