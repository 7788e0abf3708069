package dev.cqlgate.indexer.transfer;

import dev.cqlgate.indexer.work.RateLimiter;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.types.RowKey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds documents that do not match their rows, and changes none. Blocks. Thread-safe. */
public final class Inspector {
  /** For this long after its expiry, a document is taken to be on its way out. */
  private static final int EXPIRY_GRACE_SECONDS = 10;

  private final TableReader reader;
  private final SolrIndex index;
  private final DocumentMapper mapper;
  private final FetchSize fetchSize;

  /** How a document fails its row. */
  public enum Fault {
    MISSING,
    EXTRA,
    STALE,
    /** The stand-in for a row that Solr refuses: known, and so no drift. */
    REJECTED
  }

  /**
   * A document that did not match its row at one moment. If a later look gives an equal mismatch,
   * neither has been written in between.
   */
  public record Mismatch(RowKey key, Fault fault, long documentVersion, long rowHash) {}

  Inspector(TableReader reader, SolrIndex index, DocumentMapper mapper, FetchSize fetchSize) {
    this.reader = reader;
    this.index = index;
    this.mapper = mapper;
    this.fetchSize = fetchSize;
  }

  /** Hands over the scope's mismatches, some at a time. */
  public Scanned inspect(Scope scope, RateLimiter throttle, Consumer<List<Mismatch>> mismatches) {
    Comparison.Findings findings =
        new Comparison.Findings() {
          @Override
          public void missing(List<TableRow> rows) {
            suspect(rows.stream().map(TableRow::key).toList());
          }

          @Override
          public void suspect(List<RowKey> keys) {
            mismatches.accept(examine(keys));
          }
        };
    return new Comparison(reader, index, mapper, fetchSize, throttle::admit, findings).run(scope);
  }

  /** The mismatches among these keys, as they are now. */
  public List<Mismatch> examine(List<RowKey> keys) {
    List<Mismatch> mismatches = new ArrayList<>();
    fetchSize.split(
        keys,
        fetch -> {
          SolrIndex.Lookup stored = index.lookUp(fetch);
          KeyReader.Found found = reader.read(fetch);
          for (RowKey key : fetch) {
            TableRow row = found.rows.get(key);
            StoredDocument document = stored.of(key);
            long hash = row == null ? 0 : mapper.hash(row.cells());
            Fault fault = found.unreadable.containsKey(key) ? null : judge(document, row, hash);
            if (fault != null) {
              mismatches.add(new Mismatch(key, fault, stored.versionOf(key), hash));
            }
          }
        });
    return mismatches;
  }

  private static @Nullable Fault judge(
      @Nullable StoredDocument document, @Nullable TableRow row, long hash) {
    if (document == null) {
      return row == null ? null : Fault.MISSING;
    }
    long now = Expiry.now();
    if (document.expiry() <= now + 1 && document.expiry() >= now - EXPIRY_GRACE_SECONDS) {
      return null;
    }
    if (row == null) {
      return Fault.EXTRA;
    }
    if (!document.isMadeFrom(row, hash)) {
      return Fault.STALE;
    }
    return document.rejection() == null ? null : Fault.REJECTED;
  }
}
