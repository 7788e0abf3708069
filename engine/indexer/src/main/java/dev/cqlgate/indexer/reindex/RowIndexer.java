package dev.cqlgate.indexer.reindex;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.Generation;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.documents.SolrIndex.GetResult;
import dev.cqlgate.indexer.documents.StoredDocument;
import dev.cqlgate.indexer.reindex.DocumentWriter.DocumentUpdate;
import dev.cqlgate.indexer.rows.Expiry;
import dev.cqlgate.indexer.rows.FetchSize;
import dev.cqlgate.indexer.rows.ReadResult;
import dev.cqlgate.indexer.rows.RowSource;
import dev.cqlgate.indexer.rows.Scope;
import dev.cqlgate.indexer.rows.TableRow;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * Makes the documents of one collection match their rows, however many threads and gateways do the
 * same at once. Every method that talks to a back end blocks.
 *
 * <p>Two rules keep an old read from outlasting a newer one, and neither needs a clock.
 *
 * <ol>
 *   <li>A writer gets a document's version, then reads the row, then writes on the condition that
 *       the version is unchanged. So writing a document fails all writes of older reads.
 *   <li>That is no help where there is nothing to write: the row has no document, or the document
 *       is right already. There a writer moves the <em>fence</em>, a document that belongs to no
 *       row, and then gets the document again. Every writer checks the fence after it has written,
 *       and rereads its rows if the fence has moved. A write of an old read either lands before the
 *       move, and the mover sees it, or lands after the move, and its own writer sees the move.
 * </ol>
 */
@ThreadSafe
public final class RowIndexer {
  private static final int MIN_BULK_LOAD_ROWS = 100;

  private final Generation generation;
  private final DocumentMapper mapper;
  private final RowSource rows;
  private final SolrIndex index;
  private final FetchSize fetchSize;
  private final IndexingListener listener;
  private final Clock clock;
  private final DocumentWriter writer;

  /** Sets no commitWithin, since a build's documents need not be searchable before it ends. */
  private final DocumentWriter buildWriter;

  /** Whether the last fetch had many rows, all of them new. */
  private volatile boolean bulkLoading;

  RowIndexer(
      Generation generation,
      RowSource rows,
      SolrIndex index,
      FetchSize fetchSize,
      IndexingListener listener,
      Clock clock) {
    this.generation = generation;
    this.mapper = generation.mapper();
    this.rows = rows;
    this.index = index;
    this.fetchSize = fetchSize;
    this.listener = listener;
    this.clock = clock;
    Duration commitWithin = generation.schema().config().commitTime();
    this.writer = new DocumentWriter(index, mapper, listener, commitWithin, clock);
    this.buildWriter = new DocumentWriter(index, mapper, listener, Duration.ZERO, clock);
  }

  boolean isFor(Generation other) {
    return generation.equals(other);
  }

  public String collection() {
    return generation.collection();
  }

  /** Returns the table's definition, as the collection's schema knows it. */
  public TableShape table() {
    return generation.schema().table();
  }

  /** Brings the documents of these canonical keys up to date. */
  public void reindex(List<RowKey> keys) {
    fetchSize.split(keys, this::reindexFetch);
  }

  /**
   * Does not move the fence in the usual case, where every row has changed and nothing conflicts.
   */
  private void reindexFetch(List<RowKey> keys) {
    // A bulk load assumes that no document exists, and otherwise a single get may miss an update.
    // Both are safe: a wrong version fails the write's condition, and documents that are not
    // written are checked again below, with a stable get.
    GetResult stored = index.realTimeGet(bulkLoading ? List.of() : keys);
    UpdatePlan plan = plan(keys, stored);
    boolean written = writer.tryWriteAll(plan.updates) && writer.tryDelete(plan.deletes);
    bulkLoading = written && stored.byId().isEmpty() && plan.updates.size() >= MIN_BULK_LOAD_ROWS;
    if (!written) {
      index.moveFence();
      converge(keys);
      return;
    }
    List<RowKey> unconfirmed = new ArrayList<>();
    if (!plan.modified.isEmpty() && index.fenceVersion() != stored.fenceVersion()) {
      unconfirmed.addAll(plan.modified);
    }
    if (!plan.expected.isEmpty()) {
      index.moveFence();
      GetResult after = index.stableRealTimeGet(plan.expected.keySet());
      plan.expected.forEach(
          (key, document) -> {
            if (!document.equals(Optional.ofNullable(after.of(key)))) {
              unconfirmed.add(key);
            }
          });
    }
    converge(unconfirmed.stream().distinct().toList());
  }

  /**
   * Moves the fence, and makes all documents searchable so that they can be listed. Call it before
   * {@link #repair}: once for any number of scopes, and again after a failure.
   */
  public void prepareRepair() {
    index.moveFence();
    index.makeSearchable();
  }

  /** Counts the searchable documents that may belong to the scope. */
  public long countDocuments(Scope scope) {
    return index.list(scope.filter(), 0).total();
  }

  /**
   * Adds, rewrites and deletes documents until those of the scope match its rows.
   *
   * @param throttle is told the size of each page, and may wait or throw
   */
  public ScanResult repair(Scope scope, IntConsumer throttle) {
    long fenceVersion = index.fenceVersion();
    boolean building = generation.build().isPresent() && scope instanceof Scope.TokenInterval;
    DocumentWriter missingWriter = building ? buildWriter : writer;
    Comparison.Differences repairer =
        new Comparison.Differences() {
          @Override
          public void missing(List<TableRow> missing) {
            List<DocumentUpdate> additions =
                missing.stream().map(row -> new DocumentUpdate(row, null)).toList();
            if (!missingWriter.writeEach(additions) || index.fenceVersion() != fenceVersion) {
              converge(missing.stream().map(TableRow::key).toList());
            }
          }

          @Override
          public void suspect(List<RowKey> keys) {
            converge(keys);
          }

          @Override
          public void unreadable(RowKey prefix, String reason) {
            listener.unreadable(prefix, reason);
          }
        };
    return new Comparison(rows, index, mapper, fetchSize, clock, throttle, repairer).run(scope);
  }

  /** Returns a rough count of the table's rows or the collection's documents, whichever is more. */
  public long estimateSize() {
    return Math.max(rows.estimateRows(), index.list("*:*", 0).total());
  }

  /** See {@link SolrIndex#makeSearchable}. */
  public void makeSearchable() {
    index.makeSearchable();
  }

  /** See {@link SolrIndex#makeDurable}. */
  public void makeDurable() {
    index.makeDurable();
  }

  Inspector inspector() {
    return new Inspector(rows, index, mapper, fetchSize, clock);
  }

  /**
   * Rereads and rewrites rows until no conflict and no move of the fence interferes. The caller
   * must have written their documents or moved the fence, since this does not move it.
   */
  private void converge(List<RowKey> keys) {
    fetchSize.split(
        keys,
        fetch -> {
          List<RowKey> unconfirmed = fetch;
          while (!unconfirmed.isEmpty()) {
            unconfirmed = tryConverge(unconfirmed);
          }
        });
  }

  /**
   * Returns the keys that need another try. An update that Solr skips for a conflict needs none,
   * since the writer that won follows the same rules.
   */
  private List<RowKey> tryConverge(List<RowKey> keys) {
    GetResult stored = index.stableRealTimeGet(keys);
    UpdatePlan plan = plan(keys, stored);
    if (plan.modified.isEmpty()) {
      return List.of();
    }
    boolean confirmed =
        writer.writeEach(plan.updates)
            && writer.tryDelete(plan.deletes)
            && index.fenceVersion() == stored.fenceVersion();
    return confirmed ? List.of() : plan.modified;
  }

  /** Reads the rows, and compares them with documents that were fetched before this read. */
  private UpdatePlan plan(List<RowKey> keys, GetResult stored) {
    ReadResult read = rows.read(keys);
    if (!read.downgraded().isEmpty()) {
      listener.readDowngraded(read.downgraded());
    }
    read.unreadable().forEach(listener::unreadable);
    long nowSecond = Expiry.currentSecond(clock);
    UpdatePlan plan = new UpdatePlan();
    for (RowKey key : keys) {
      TableRow row = read.rows().get(key);
      StoredDocument document = stored.of(key);
      if (row != null && (document == null || !document.isUpToDate(row, mapper, nowSecond))) {
        plan.updates.add(new DocumentUpdate(row, document));
        plan.modified.add(key);
      } else if (row != null) {
        plan.expected.put(key, Optional.ofNullable(document));
      } else if (!read.unreadable().containsKey(key)) {
        plan.expected.put(key, Optional.empty());
        if (document != null) {
          plan.deletes.add(document);
          plan.modified.add(key);
        }
      }
    }
    return plan;
  }

  /** The updates and deletes that make some documents match their rows. */
  private static final class UpdatePlan {
    final List<DocumentUpdate> updates = new ArrayList<>();
    final List<StoredDocument> deletes = new ArrayList<>();

    /** The keys of the updates and the deletes. */
    final List<RowKey> modified = new ArrayList<>();

    /** The keys that get no new version, each with the document that Solr should end up with. */
    final Map<RowKey, Optional<StoredDocument>> expected = new HashMap<>();
  }
}
