package dev.cqlgate.indexer.documents;

import dev.cqlgate.indexer.rows.Expiry;
import dev.cqlgate.indexer.rows.TableRow;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import java.nio.ByteBuffer;
import org.apache.solr.common.SolrDocument;
import org.jspecify.annotations.Nullable;

/**
 * The indexer's own fields of a row's document.
 *
 * @param longKey present where the id is only a digest of the key
 * @param expiry the epoch second at which the row must be reread
 * @param rejection why the row was rejected, if the document is a placeholder
 */
public record StoredDocument(
    String id,
    @Nullable ByteBuffer longKey,
    long version,
    long hash,
    long expiry,
    @Nullable String rejection) {

  static final String FIELDS =
      String.join(
          ",",
          DocumentFields.ID,
          DocumentFields.KEY,
          DocumentFields.VERSION,
          DocumentFields.HASH,
          DocumentFields.EXPIRY,
          DocumentFields.REJECTED);

  static StoredDocument of(SolrDocument document) {
    Object key = document.getFirstValue(DocumentFields.KEY);
    return new StoredDocument(
        (String) document.getFirstValue(DocumentFields.ID),
        key instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : (ByteBuffer) key,
        number(document, DocumentFields.VERSION, 0),
        number(document, DocumentFields.HASH, 0),
        number(document, DocumentFields.EXPIRY, Expiry.NEVER.earliest()),
        (String) document.getFirstValue(DocumentFields.REJECTED));
  }

  public RowKey key() {
    return RowKey.fromSolr(id, longKey == null ? null : Cells.toArray(longKey));
  }

  /**
   * Whether it needs no rewrite. A placeholder always does, since Solr may accept the row by now.
   */
  public boolean isUpToDate(TableRow row, DocumentMapper mapper, long nowSecond) {
    return rejection == null && isMadeFrom(row, mapper.hash(row.cells()), nowSecond);
  }

  /**
   * Whether it was made from these cells, and its expiry is neither past nor too late for the row.
   */
  public boolean isMadeFrom(TableRow row, long rowHash, long nowSecond) {
    return hash == rowHash && expiry <= row.expiry().latest() && expiry > nowSecond;
  }

  private static long number(SolrDocument document, String field, long absent) {
    return document.getFirstValue(field) instanceof Number number ? number.longValue() : absent;
  }
}
