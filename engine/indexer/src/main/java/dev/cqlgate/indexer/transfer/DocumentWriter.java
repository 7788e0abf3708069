package dev.cqlgate.indexer.transfer;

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
final class DocumentWriter {
  private static final long MUST_NOT_EXIST = -1;
  private static final int CONFLICT = 409;
  private static final int LONGEST_REASON = 500;

  private final SolrIndex index;
  private final DocumentMapper mapper;
  private final IndexingListener listener;
  private final Duration searchableWithin;

  /** A row, and the document that Solr had for it before the row was read. */
  record Change(TableRow row, @Nullable StoredDocument before) {}

  DocumentWriter(
      SolrIndex index,
      DocumentMapper mapper,
      IndexingListener listener,
      Duration searchableWithin) {
    this.searchableWithin = searchableWithin;
    this.index = index;
    this.mapper = mapper;
    this.listener = listener;
  }

  /** Whether every change was made. If not, any of them may have been. */
  boolean tryAll(List<Change> changes) {
    List<SolrInputDocument> documents = new ArrayList<>(changes.size());
    for (Change change : changes) {
      try {
        documents.add(document(change));
      } catch (RuntimeException unfit) {
        return false;
      }
    }
    try {
      add(changes, documents, false);
      return true;
    } catch (SolrRefusedException e) {
      return false;
    }
  }

  /**
   * Makes the changes that nobody was ahead of. A row that Solr refuses gets a stand-in.
   *
   * @return false if a failed condition may have kept other changes from being made. One shard does
   *     not tell another to pass over such failures.
   */
  boolean writeEach(List<Change> changes) {
    List<Change> fit = new ArrayList<>(changes.size());
    List<SolrInputDocument> documents = new ArrayList<>(changes.size());
    boolean sure = true;
    for (Change change : changes) {
      try {
        documents.add(document(change));
        fit.add(change);
      } catch (RuntimeException unfit) {
        sure &= reject(change, unfit);
      }
    }
    return bisect(fit, documents) && sure;
  }

  /**
   * Solr stops at the first document that it refuses. Its tolerant update processor would go on,
   * but that also passes over a shard that cannot be reached.
   */
  private boolean bisect(List<Change> changes, List<SolrInputDocument> documents) {
    try {
      return withoutConflict(() -> add(changes, documents, true));
    } catch (SolrRefusedException e) {
      int size = changes.size();
      if (size == 1) {
        return reject(changes.get(0), e);
      }
      boolean sure = bisect(changes.subList(0, size / 2), documents.subList(0, size / 2));
      return bisect(changes.subList(size / 2, size), documents.subList(size / 2, size)) && sure;
    }
  }

  /** If Solr refuses even the stand-in, the fault is not the row's, and the refusal is thrown. */
  private boolean reject(Change change, RuntimeException refusal) {
    TableRow row = change.row();
    StoredDocument before = change.before();
    if (before != null
        && before.rejection() != null
        && before.isMadeFrom(row, mapper.hash(row.cells()))) {
      return true;
    }
    String words = String.valueOf(refusal.getMessage());
    String reason = words.substring(0, Math.min(words.length(), LONGEST_REASON));
    Document standIn = mapper.rejected(row.key(), row.cells(), reason);
    return withoutConflict(
        () -> {
          add(List.of(change), List.of(conditional(standIn, change)), true);
          listener.rejected(row.key(), reason);
          // The refusal may pass, as when the schema was being reloaded.
          listener.doubtful(List.of(row.key()));
        });
  }

  /** Whether all were deleted. If not, one had changed, and any of the others may be gone. */
  boolean tryDelete(List<StoredDocument> documents) {
    if (documents.isEmpty()) {
      return true;
    }
    return withoutConflict(
        () -> {
          send(
              () -> index.delete(documents, searchableWithin),
              () -> documents.stream().map(StoredDocument::key).toList());
          listener.sent(documents.size(), Expiry.NEVER.earliest());
        });
  }

  private static boolean withoutConflict(Runnable update) {
    try {
      update.run();
      return true;
    } catch (SolrRefusedException e) {
      if (e.status() != CONFLICT) {
        throw e;
      }
      return false;
    }
  }

  private void add(List<Change> changes, List<SolrInputDocument> documents, boolean skipConflicts) {
    if (changes.isEmpty()) {
      return;
    }
    long expiry = Expiry.NEVER.earliest();
    for (Change change : changes) {
      expiry = Math.min(expiry, change.row().expiry().earliest());
    }
    int taken = 0;
    try {
      send(
          () -> index.add(documents, skipConflicts, searchableWithin),
          () -> changes.stream().map(change -> change.row().key()).toList());
      taken = changes.size();
    } finally {
      // A request that fails may still have added some documents, which will expire.
      listener.sent(taken, expiry);
    }
  }

  private void send(Runnable request, Supplier<List<RowKey>> keys) {
    try {
      request.run();
    } catch (SolrUnavailableException e) {
      // Solr may be at work on it still, and nobody will check the fence when it lands.
      if (e.reason() == Reason.TIMED_OUT || e.reason() == Reason.UNREACHABLE) {
        listener.doubtful(keys.get());
      }
      throw e;
    }
  }

  private SolrInputDocument document(Change change) {
    return conditional(mapper.map(change.row().key(), change.row().cells()), change);
  }

  private static SolrInputDocument conditional(Document document, Change change) {
    SolrInputDocument input = convert(document);
    StoredDocument before = change.before();
    input.setField(DocumentFields.VERSION, before == null ? MUST_NOT_EXIST : before.version());
    if (!change.row().expiry().equals(Expiry.NEVER)) {
      input.setField(DocumentFields.EXPIRY, change.row().expiry().earliest());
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
