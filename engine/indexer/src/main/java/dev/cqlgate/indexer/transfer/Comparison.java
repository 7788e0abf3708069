package dev.cqlgate.indexer.transfer;

import com.datastax.oss.driver.api.core.servererrors.ReadFailureException;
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
 * Streams the rows of a scope past its searchable documents, in bounded memory. Both change
 * meanwhile, so what it finds are suspicions. For one thread and one scope.
 */
final class Comparison {
  private static final int MOST_DOCUMENTS = 10_000;

  /** Takes what does not match. */
  interface Findings {
    /** Rows that had no document. */
    void missing(List<TableRow> rows);

    /** Keys whose documents may be stale or extra. */
    void suspect(List<RowKey> keys);

    /** A part of a partition that Cassandra fails to list. The scan then counts as not whole. */
    default void unreadable(RowKey prefix, String reason) {}
  }

  private final TableReader reader;
  private final SolrIndex index;
  private final DocumentMapper mapper;
  private final FetchSize fetchSize;
  private final IntConsumer throttle;
  private final Findings findings;
  private List<TableRow> missing = new ArrayList<>();
  private List<RowKey> suspects = new ArrayList<>();
  private long rowsRead;

  Comparison(
      TableReader reader,
      SolrIndex index,
      DocumentMapper mapper,
      FetchSize fetchSize,
      IntConsumer throttle,
      Findings findings) {
    this.reader = reader;
    this.index = index;
    this.mapper = mapper;
    this.fetchSize = fetchSize;
    this.throttle = throttle;
    this.findings = findings;
  }

  Scanned run(Scope scope) {
    boolean whole = compare(scope);
    report(1);
    return new Scanned(rowsRead, whole);
  }

  /** Cassandra fails a read that meets too many tombstones, and a smaller scope has fewer. */
  private boolean compare(Scope scope) {
    long rowsBefore = rowsRead;
    List<? extends Scope> parts;
    try {
      SolrIndex.Listing listing = index.list(scope.filter(), MOST_DOCUMENTS);
      if (listing.total() <= MOST_DOCUMENTS) {
        return compareWith(scope, listing.documents());
      }
      parts = scope.split(listing.documents());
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
    boolean whole = true;
    for (Scope part : parts) {
      whole &= compare(part);
    }
    return whole;
  }

  private boolean compareWith(Scope scope, List<StoredDocument> documents) {
    Map<String, StoredDocument> unmatched = new HashMap<>();
    documents.forEach(document -> unmatched.put(document.id(), document));
    boolean whole =
        scan(
            scope,
            row -> {
              StoredDocument document =
                  unmatched.isEmpty() ? null : unmatched.remove(row.key().solrId());
              if (document == null) {
                missing.add(row);
              } else if (!document.fits(row, mapper)) {
                suspects.add(row.key());
              }
            });
    suspect(scope, unmatched.values());
    return whole;
  }

  /** For a partition with too many documents to hold: each side is checked against the other. */
  private boolean compareWide(Scope scope) {
    boolean whole = scan(scope, row -> suspects.add(row.key()));
    index.forEachPage(
        scope.filter(),
        page -> {
          throttle.accept(page.size());
          List<RowKey> keys =
              page.stream().map(StoredDocument::key).filter(scope::contains).toList();
          fetchSize.split(keys, fetch -> suspectUnscanned(fetch, whole));
        });
    return whole;
  }

  /** A whole scan has made suspects of all rows, which leaves the documents that have none. */
  private void suspectUnscanned(List<RowKey> keys, boolean wholeScan) {
    Map<RowKey, TableRow> rows = wholeScan ? reader.read(keys).rows : Map.of();
    keys.stream().filter(key -> !rows.containsKey(key)).forEach(suspects::add);
    report(fetchSize.rows());
  }

  private boolean scan(Scope scope, Consumer<TableRow> action) {
    try {
      return reader.scan(
          scope,
          new TableReader.Pages() {
            @Override
            public void rows(List<TableRow> page) {
              page.forEach(action);
              passed(page.size());
            }

            @Override
            public void largeRow(RowKey key) {
              suspects.add(key);
              passed(1);
            }
          });
    } catch (ReadFailureException e) {
      if (scope instanceof Scope.Slices part && part.slices().size() == 1) {
        // The rows that have documents can still be read by key.
        findings.unreadable(part.slices().get(0).prefix(), String.valueOf(e.getMessage()));
        return false;
      }
      throw e;
    }
  }

  private void passed(int rows) {
    throttle.accept(rows);
    rowsRead += rows;
    report(Math.max(1, fetchSize.rows() / 2));
  }

  private void suspect(Scope scope, Collection<StoredDocument> documents) {
    documents.stream().map(StoredDocument::key).filter(scope::contains).forEach(suspects::add);
    report(fetchSize.rows());
  }

  /** Passes on each kind of finding of which there are this many. */
  private void report(int least) {
    if (missing.size() >= least) {
      findings.missing(missing);
      missing = new ArrayList<>();
    }
    if (suspects.size() >= least) {
      findings.suspect(suspects);
      suspects = new ArrayList<>();
    }
  }
}
