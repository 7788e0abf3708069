package dev.cqlgate.indexer.reindex;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.documents.StoredDocument;
import dev.cqlgate.indexer.rows.Expiry;
import dev.cqlgate.indexer.rows.TableRow;
import dev.cqlgate.schema.document.Document;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.solr.SolrUnavailableException;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.solr.common.SolrInputDocument;
import org.jspecify.annotations.Nullable;

/** Sends documents to Solr, each on the condition that the one it replaces has not changed. */
@ThreadSafe
final class DocumentWriter {
  private static final long MUST_NOT_EXIST = -1;
  private static final int CONFLICT = 409;
  private static final int MAX_REASON_CHARS = 500;

  private final SolrIndex index;
  private final DocumentMapper mapper;
  private final IndexingListener listener;
  private final Duration commitWithin;
  private final Clock clock;

  /** A row, and the document that Solr had for it before the row was read. */
  record DocumentUpdate(TableRow row, @Nullable StoredDocument before) {}

  DocumentWriter(
      SolrIndex index,
      DocumentMapper mapper,
      IndexingListener listener,
      Duration commitWithin,
      Clock clock) {
    this.clock = clock;
    this.commitWithin = commitWithin;
    this.index = index;
    this.mapper = mapper;
    this.listener = listener;
  }

  /** Returns whether every update was applied. If not, any of them may have been. */
  boolean tryWriteAll(List<DocumentUpdate> updates) {
    List<SolrInputDocument> documents = new ArrayList<>(updates.size());
    for (DocumentUpdate update : updates) {
      try {
        documents.add(document(update));
      } catch (RuntimeException unmappable) {
        return false;
      }
    }
    try {
      add(updates, documents, false);
      return true;
    } catch (SolrRefusedException e) {
      return false;
    }
  }

  /**
   * Applies each update whose version condition still holds, and skips the others. A row that Solr
   * rejects gets a placeholder.
   *
   * @return false if a conflict failed the request, so that other updates may not have been
   *     applied. That happens because Solr does not forward the option to skip conflicts to other
   *     shards.
   */
  boolean writeEach(List<DocumentUpdate> updates) {
    List<DocumentUpdate> mapped = new ArrayList<>(updates.size());
    List<SolrInputDocument> documents = new ArrayList<>(updates.size());
    boolean noConflict = true;
    for (DocumentUpdate update : updates) {
      try {
        documents.add(document(update));
        mapped.add(update);
      } catch (RuntimeException unmappable) {
        noConflict &= reject(update, unmappable);
      }
    }
    return bisect(mapped, documents) && noConflict;
  }

  /**
   * Finds the rejected documents by bisection, since Solr stops at the first one. Its tolerant
   * update processor would continue, but it also ignores a shard that cannot be reached.
   */
  private boolean bisect(List<DocumentUpdate> updates, List<SolrInputDocument> documents) {
    try {
      return withoutConflict(() -> add(updates, documents, true));
    } catch (SolrRefusedException e) {
      int size = updates.size();
      if (size == 1) {
        return reject(updates.get(0), e);
      }
      boolean noConflict = bisect(updates.subList(0, size / 2), documents.subList(0, size / 2));
      return bisect(updates.subList(size / 2, size), documents.subList(size / 2, size))
          && noConflict;
    }
  }

  /** Writes a placeholder. If Solr refuses that too, the row is not the cause, and this throws. */
  private boolean reject(DocumentUpdate update, RuntimeException refusal) {
    TableRow row = update.row();
    StoredDocument before = update.before();
    if (before != null
        && before.rejection() != null
        && before.isMadeFrom(row, mapper.hash(row.cells()), Expiry.currentSecond(clock))) {
      return true;
    }
    String message = String.valueOf(refusal.getMessage());
    String reason = message.substring(0, Math.min(message.length(), MAX_REASON_CHARS));
    Document placeholder = mapper.placeholder(row.key(), row.cells(), reason);
    return withoutConflict(
        () -> {
          add(List.of(update), List.of(conditional(placeholder, update)), true);
          listener.rejected(row.key(), reason);
          // The rejection may be temporary, as during a reload of the schema.
          listener.needsReread(List.of(row.key()));
        });
  }

  /** Returns whether all were deleted. If not, one had changed, and any other may be deleted. */
  boolean tryDelete(List<StoredDocument> documents) {
    if (documents.isEmpty()) {
      return true;
    }
    return withoutConflict(
        () -> {
          send(
              () -> index.delete(documents, commitWithin),
              () -> documents.stream().map(StoredDocument::key).toList());
          listener.sent(documents.size(), Expiry.NEVER.earliest());
        });
  }

  private static boolean withoutConflict(Runnable request) {
    try {
      request.run();
      return true;
    } catch (SolrRefusedException e) {
      if (e.status() != CONFLICT) {
        throw e;
      }
      return false;
    }
  }

  private void add(
      List<DocumentUpdate> updates, List<SolrInputDocument> documents, boolean skipConflicts) {
    if (updates.isEmpty()) {
      return;
    }
    long expiry = Expiry.NEVER.earliest();
    for (DocumentUpdate update : updates) {
      expiry = Math.min(expiry, update.row().expiry().earliest());
    }
    int accepted = 0;
    try {
      send(
          () -> index.add(documents, skipConflicts, commitWithin),
          () -> updates.stream().map(update -> update.row().key()).toList());
      accepted = updates.size();
    } finally {
      // A request that fails may still have added some documents, which will expire.
      listener.sent(accepted, expiry);
    }
  }

  private void send(Runnable request, Supplier<List<RowKey>> keys) {
    try {
      request.run();
    } catch (SolrUnavailableException e) {
      // The update may still be applied later, when no writer checks the fence for it.
      if (e.reason() == Reason.TIMED_OUT || e.reason() == Reason.UNREACHABLE) {
        listener.needsReread(keys.get());
      }
      throw e;
    }
  }

  private SolrInputDocument document(DocumentUpdate update) {
    return conditional(mapper.map(update.row().key(), update.row().cells()), update);
  }

  private static SolrInputDocument conditional(Document document, DocumentUpdate update) {
    SolrInputDocument input = convert(document);
    StoredDocument before = update.before();
    input.setField(DocumentFields.VERSION, before == null ? MUST_NOT_EXIST : before.version());
    if (!update.row().expiry().equals(Expiry.NEVER)) {
      input.setField(DocumentFields.EXPIRY, update.row().expiry().earliest());
    }
    return input;
  }

  private static SolrInputDocument convert(Document document) {
    SolrInputDocument input = new SolrInputDocument();
    document.fields().forEach(input::setField);
    document.children().forEach(child -> input.addChildDocument(convert(child)));
    return input;
  }
}
