package dev.cqlgate.solrapi.documents;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.search.SearchScope;
import dev.cqlgate.search.SelectedRow;
import dev.cqlgate.translator.QueryTranslation;
import dev.cqlgate.translator.lucene.SortKey;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.Validators;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.jspecify.annotations.Nullable;

/**
 * Turns the hits of one search into the user's documents. Values come from the table, read as the
 * user, and each row is read once. A hit whose row is gone has no document and no key.
 */
public final class DocumentReader {
  /** The heap of a document, of each of its columns, and for each byte of a cell. */
  private static final int DOCUMENT_BYTES = 160;

  private static final int COLUMN_BYTES = 96;
  private static final int SCALAR_COPIES = 2;
  private static final int COLLECTION_COPIES = 12;

  private final List<String> fieldLists;
  private final QueryTranslation translation;
  private final SearchScope scope;
  private final Set<Column> extraColumns = new HashSet<>();
  private final Set<String> asked = new HashSet<>();
  private final Map<String, SelectedRow> rows = new LinkedHashMap<>();
  private @Nullable FieldList fieldList;

  /** Takes the values of {@code fl}, which are checked at their first use. */
  public DocumentReader(List<String> fieldLists, QueryTranslation translation, SearchScope scope) {
    this.fieldLists = fieldLists;
    this.translation = translation;
    this.scope = scope;
  }

  /** Sets a request's {@code fl}. Call it after the main query, to which functions may refer. */
  public void addFieldsTo(SolrParameters request) {
    List<String> items = fieldList().solrItems();
    request.remove("fl").add("fl", DocumentFields.ID + "," + DocumentFields.KEY);
    // Solr fails beyond 1,000 hits if a function stands before the score.
    items.stream()
        .sorted(Comparator.comparing(item -> !item.equals(SortKey.SCORE)))
        .forEach(item -> request.add("fl", item));
  }

  /** Whether a document has anything that only Solr can give: a score or a function's value. */
  public boolean needsHits() {
    return !fieldList().solrItems().isEmpty();
  }

  /** Adds a column to the rows, though not to the documents. Call it before any is read. */
  public void alsoRead(Column column) {
    extraColumns.add(column);
  }

  /** Reads the rows of Solr's documents, and gives the user's. */
  public CompletableFuture<SolrDocumentList> read(SolrDocumentList hits) {
    return load(hits).thenApply(loaded -> convert(hits));
  }

  /** Reads the rows of Solr's documents, for several lists at once: see {@link #convert}. */
  public CompletableFuture<Void> load(Collection<SolrDocument> hits) {
    List<Hit> unread = new ArrayList<>(hits.size());
    for (SolrDocument hit : hits) {
      if (asked.add(Hit.idOf(hit))) {
        unread.add(Hit.of(hit, Map.of()));
      }
    }
    return scope
        .rowsOf(unread, columns())
        .thenCompose(
            found -> {
              rows.putAll(found);
              List<SelectedRow> existing = new ArrayList<>(hits.size());
              hits.forEach(hit -> row(Hit.idOf(hit)).ifPresent(existing::add));
              return charge(existing);
            });
  }

  /** The user's documents for hits that are loaded. The counts stay Solr's. */
  public SolrDocumentList convert(SolrDocumentList hits) {
    SolrDocumentList documents = new SolrDocumentList();
    documents.setNumFound(hits.getNumFound());
    documents.setNumFoundExact(hits.getNumFoundExact());
    documents.setStart(hits.getStart());
    if (fieldList().solrItems().contains(SortKey.SCORE)) {
      documents.setMaxScore(hits.getMaxScore());
    }
    for (SolrDocument hit : hits) {
      row(Hit.idOf(hit)).ifPresent(row -> documents.add(fieldList().document(row, hit)));
    }
    return documents;
  }

  /** Reads the documents of those keys that have a row, in their order, without asking Solr. */
  public CompletableFuture<List<SolrDocument>> lookUp(List<RowKey> keys, ConsistencyLevel level) {
    return scope
        .lookUp(keys, columns(), level)
        .thenCompose(
            found -> {
              rows.putAll(found);
              List<SelectedRow> existing =
                  keys.stream().flatMap(key -> row(key.solrId()).stream()).toList();
              return charge(existing)
                  .thenApply(
                      charged ->
                          existing.stream()
                              .map(row -> fieldList().document(row, Map.of()))
                              .toList());
            });
  }

  /** The row that was loaded for an id of Solr's. */
  public Optional<SelectedRow> row(String solrId) {
    return Optional.ofNullable(rows.get(solrId));
  }

  /** The user's key of the row that was loaded for an id of Solr's. */
  public Optional<String> key(String solrId) {
    return row(solrId).map(new UniqueKey(scope.index().shape())::of);
  }

  private FieldList fieldList() {
    if (fieldList == null) {
      fieldList = new FieldList(fieldLists, scope.index(), translation, scope::warn);
    }
    return fieldList;
  }

  private Set<Column> columns() {
    if (extraColumns.isEmpty()) {
      return fieldList().columns();
    }
    Set<Column> columns = new HashSet<>(fieldList().columns());
    columns.addAll(extraColumns);
    return columns;
  }

  private CompletableFuture<Void> charge(List<SelectedRow> converted) {
    long bytes = (long) DOCUMENT_BYTES * converted.size();
    for (Column column : fieldList().columns()) {
      long copies = Validators.hasParts(column.type()) ? COLLECTION_COPIES : SCALAR_COPIES;
      for (SelectedRow row : converted) {
        Optional<ByteBuffer> cell = row.cell(column);
        bytes += cell.isEmpty() ? 0 : COLUMN_BYTES + copies * cell.get().remaining();
      }
    }
    return scope.charge(fieldList().copies() * bytes);
  }
}
