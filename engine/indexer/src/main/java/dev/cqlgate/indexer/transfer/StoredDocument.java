package dev.cqlgate.indexer.transfer;

import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import java.nio.ByteBuffer;
import org.apache.solr.common.SolrDocument;
import org.jspecify.annotations.Nullable;

/**
 * What Solr holds about a row, apart from the row's own values.
 *
 * @param longKey present where the id is only a digest of the key
 * @param expiry the epoch second at which the row must be read again
 * @param rejection why the document is only a stand-in, if it is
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

  /** Whether it needs no rewriting. A stand-in always does: Solr may take the row by now. */
  boolean fits(TableRow row, DocumentMapper mapper) {
    return rejection == null && isMadeFrom(row, mapper.hash(row.cells()));
  }

  /** Whether it was made from these very cells, and will be looked at again in time. */
  boolean isMadeFrom(TableRow row, long rowHash) {
    return hash == rowHash && expiry <= row.expiry().latest() && expiry > Expiry.now();
  }

  private static long number(SolrDocument document, String field, long absent) {
    return document.getFirstValue(field) instanceof Number number ? number.longValue() : absent;
  }
}
