package dev.cqlgate.indexer.reindex;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.documents.StoredDocument;
import dev.cqlgate.indexer.rows.Expiry;
import dev.cqlgate.indexer.rows.FetchSize;
import dev.cqlgate.indexer.rows.ReadResult;
import dev.cqlgate.indexer.rows.RowSource;
import dev.cqlgate.indexer.rows.Scope;
import dev.cqlgate.indexer.rows.TableRow;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.types.RowKey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Finds documents that do not match their rows, and changes none. Every method blocks. */
@ThreadSafe
public final class Inspector {
  /** For this long after its expiry, a document is no mismatch, as it is about to be reindexed. */
  private static final int EXPIRY_GRACE_SECONDS = 10;

  private final RowSource reader;
  private final SolrIndex index;
  private final DocumentMapper mapper;
  private final FetchSize fetchSize;
  private final Clock clock;

  /** How a document differs from its row. */
  public enum MismatchKind {
    MISSING,
    EXTRA,
    STALE,
    /** The placeholder of a row that Solr rejects. That is known, so it does not count as drift. */
    REJECTED
  }

  /**
   * A document that did not match its row at one moment. If a later check gives an equal mismatch,
   * neither has changed in between.
   */
  public record Mismatch(RowKey key, MismatchKind kind, long documentVersion, long rowHash) {}

  Inspector(
      RowSource reader, SolrIndex index, DocumentMapper mapper, FetchSize fetchSize, Clock clock) {
    this.clock = clock;
    this.reader = reader;
    this.index = index;
    this.mapper = mapper;
    this.fetchSize = fetchSize;
  }

  /**
   * Passes on the scope's mismatches, some at a time. The throttle is told the size of each page.
   */
  public ScanResult inspect(
      Scope scope, IntConsumer throttle, Consumer<List<Mismatch>> mismatches) {
    Comparison.Differences differences =
        new Comparison.Differences() {
          @Override
          public void missing(List<TableRow> rows) {
            suspect(rows.stream().map(TableRow::key).toList());
          }

          @Override
          public void suspect(List<RowKey> keys) {
            mismatches.accept(examine(keys));
          }
        };
    return new Comparison(reader, index, mapper, fetchSize, clock, throttle, differences)
        .run(scope);
  }

  /** Returns the current mismatches among these keys. */
  public List<Mismatch> examine(List<RowKey> keys) {
    List<Mismatch> mismatches = new ArrayList<>();
    fetchSize.split(
        keys,
        fetch -> {
          SolrIndex.GetResult stored = index.stableRealTimeGet(fetch);
          ReadResult found = reader.read(fetch);
          for (RowKey key : fetch) {
            TableRow row = found.rows().get(key);
            StoredDocument document = stored.of(key);
            long hash = row == null ? 0 : mapper.hash(row.cells());
            MismatchKind kind =
                found.unreadable().containsKey(key) ? null : classify(document, row, hash);
            if (kind != null) {
              mismatches.add(new Mismatch(key, kind, stored.versionOf(key), hash));
            }
          }
        });
    return mismatches;
  }

  private @Nullable MismatchKind classify(
      @Nullable StoredDocument document, @Nullable TableRow row, long hash) {
    if (document == null) {
      return row == null ? null : MismatchKind.MISSING;
    }
    long nowSecond = Expiry.currentSecond(clock);
    if (document.expiry() <= nowSecond + 1
        && document.expiry() >= nowSecond - EXPIRY_GRACE_SECONDS) {
      return null;
    }
    if (row == null) {
      return MismatchKind.EXTRA;
    }
    if (!document.isMadeFrom(row, hash, nowSecond)) {
      return MismatchKind.STALE;
    }
    return document.rejection() == null ? null : MismatchKind.REJECTED;
  }
}
