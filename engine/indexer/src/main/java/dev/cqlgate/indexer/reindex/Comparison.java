package dev.cqlgate.indexer.reindex;

import com.datastax.oss.driver.api.core.servererrors.ReadFailureException;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.documents.StoredDocument;
import dev.cqlgate.indexer.rows.Expiry;
import dev.cqlgate.indexer.rows.FetchSize;
import dev.cqlgate.indexer.rows.RowSource;
import dev.cqlgate.indexer.rows.Scope;
import dev.cqlgate.indexer.rows.TableRow;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.types.RowKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * Compares the rows of a scope with its searchable documents, in bounded memory. Both may change
 * meanwhile, so each difference must be checked again. An instance is for one scope, and is
 * confined to the thread that runs it.
 */
final class Comparison {
  private static final int MAX_LISTED_DOCUMENTS = 10_000;

  /** Receives the differences, some at a time. */
  interface Differences {
    /** Receives rows that had no document. */
    void missing(List<TableRow> rows);

    /** Receives keys whose documents may be stale or extra. */
    void suspect(List<RowKey> keys);

    /** Receives a slice that Cassandra fails to scan. The scan then counts as incomplete. */
    default void unreadable(RowKey prefix, String reason) {}
  }

  private final RowSource reader;
  private final SolrIndex index;
  private final DocumentMapper mapper;
  private final FetchSize fetchSize;
  private final Clock clock;
  private final IntConsumer throttle;
  private final Differences differences;
  private List<TableRow> missing = new ArrayList<>();
  private List<RowKey> suspects = new ArrayList<>();
  private long rowsRead;

  Comparison(
      RowSource reader,
      SolrIndex index,
      DocumentMapper mapper,
      FetchSize fetchSize,
      Clock clock,
      IntConsumer throttle,
      Differences differences) {
    this.reader = reader;
    this.index = index;
    this.mapper = mapper;
    this.fetchSize = fetchSize;
    this.clock = clock;
    this.throttle = throttle;
    this.differences = differences;
  }

  ScanResult run(Scope scope) {
    boolean complete = compare(scope);
    flush(1);
    return new ScanResult(rowsRead, complete);
  }

  /**
   * Splits the scope if it has too many documents to list, or so many tombstones that Cassandra
   * fails the read. Returns whether the scan was complete.
   */
  private boolean compare(Scope scope) {
    long rowsBefore = rowsRead;
    List<? extends Scope> parts;
    try {
      SolrIndex.Listing listing = index.list(scope.filter(), MAX_LISTED_DOCUMENTS);
      if (listing.total() <= MAX_LISTED_DOCUMENTS) {
        return compareWith(scope, listing.documents());
      }
      parts = scope.split(listing.documents().stream().map(StoredDocument::key).toList());
      if (parts.isEmpty()) {
        return compareWide(scope);
      }
    } catch (ReadFailureException e) {
      parts = scope.halves();
      if (parts.isEmpty()) {
        throw e;
      }
      rowsRead = rowsBefore;
    }
    boolean complete = true;
    for (Scope part : parts) {
      complete &= compare(part);
    }
    return complete;
  }

  private boolean compareWith(Scope scope, List<StoredDocument> documents) {
    Map<String, StoredDocument> unmatched = new HashMap<>();
    documents.forEach(document -> unmatched.put(document.id(), document));
    boolean complete =
        scan(
            scope,
            row -> {
              StoredDocument document =
                  unmatched.isEmpty() ? null : unmatched.remove(row.key().solrId());
              if (document == null) {
                missing.add(row);
              } else if (!document.isUpToDate(row, mapper, Expiry.currentSecond(clock))) {
                suspects.add(row.key());
              }
            });
    suspect(scope, unmatched.values());
    return complete;
  }

  /**
   * Compares a partition with too many documents to list, by checking each side against the other.
   */
  private boolean compareWide(Scope scope) {
    boolean complete = scan(scope, row -> suspects.add(row.key()));
    index.forEachPage(
        scope.filter(),
        page -> {
          throttle.accept(page.size());
          List<RowKey> keys =
              page.stream().map(StoredDocument::key).filter(scope::contains).toList();
          fetchSize.split(keys, fetch -> suspectUnscanned(fetch, complete));
        });
    return complete;
  }

  /** Reports the documents that have no row. A complete scan has reported all rows already. */
  private void suspectUnscanned(List<RowKey> keys, boolean completeScan) {
    Map<RowKey, TableRow> rows = completeScan ? reader.read(keys).rows() : Map.of();
    keys.stream().filter(key -> !rows.containsKey(key)).forEach(suspects::add);
    flush(fetchSize.rows());
  }

  private boolean scan(Scope scope, Consumer<TableRow> action) {
    try {
      return reader.scan(
          scope,
          new RowSource.RowVisitor() {
            @Override
            public void rows(List<TableRow> page) {
              page.forEach(action);
              countRows(page.size());
            }

            @Override
            public void largeRow(RowKey key) {
              suspects.add(key);
              countRows(1);
            }
          });
    } catch (ReadFailureException e) {
      if (scope instanceof Scope.SliceSet part && part.slices().size() == 1) {
        // The rows that have documents can still be read by key.
        differences.unreadable(part.slices().get(0).prefix(), String.valueOf(e.getMessage()));
        return false;
      }
      throw e;
    }
  }

  private void countRows(int rows) {
    throttle.accept(rows);
    rowsRead += rows;
    flush(Math.max(1, fetchSize.rows() / 2));
  }

  private void suspect(Scope scope, Collection<StoredDocument> documents) {
    documents.stream().map(StoredDocument::key).filter(scope::contains).forEach(suspects::add);
    flush(fetchSize.rows());
  }

  /** Reports each kind of difference of which there are at least this many. */
  private void flush(int minCount) {
    if (missing.size() >= minCount) {
      differences.missing(missing);
      missing = new ArrayList<>();
    }
    if (suspects.size() >= minCount) {
      differences.suspect(suspects);
      suspects = new ArrayList<>();
    }
  }
}
