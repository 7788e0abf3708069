package dev.cqlgate.translator.select;

import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import java.util.Map;
import java.util.Objects;

/**
 * One document that Solr found.
 *
 * @param fields the fields that Solr returned
 * @param highlights by Solr field, the marked-up text of those in which something matched
 */
public record Hit(
    String id, RowKey key, Map<String, Object> fields, Map<String, String> highlights) {

  /** The document's id, which is also the key of its highlights in Solr's reply. */
  public static String idOf(Map<String, Object> document) {
    return (String) Objects.requireNonNull(document.get(DocumentFields.ID));
  }

  /**
   * The hash of the indexed cells, to detect a change since an earlier hit. Zero if it was not
   * requested.
   */
  public long hash() {
    return fields.get(DocumentFields.HASH) instanceof Long hash ? hash : 0;
  }

  public static Hit of(Map<String, Object> document, Map<String, String> highlights) {
    String id = idOf(document);
    RowKey key = RowKey.fromSolr(id, (byte[]) document.get(DocumentFields.KEY));
    return new Hit(id, key, document, highlights);
  }
}
