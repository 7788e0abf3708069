package dev.cqlgate.types;

/**
 * The names of the fields that every Solr document has beside the user's own. They are a stored
 * format: collections made by earlier releases hold them.
 */
public final class DocumentFields {
  /** The version of the document layout. */
  public static final int FORMAT_VERSION = 1;

  /** Starts the name of every field that users must never see. */
  public static final String PREFIX = "_cg_";

  /** The unique key, with doc values: {@link RowKey#solrId()}. */
  public static final String ID = PREFIX + "id";

  /** Binary doc values: the encoded key, present only where it is too long for {@link #ID}. */
  public static final String KEY = PREFIX + "key";

  /** An indexed string: {@link PartitionKey#term()}. Absent where a partition is a single row. */
  public static final String PARTITION = PREFIX + "partition";

  /** A long with doc values: the partition's Murmur3 token. */
  public static final String TOKEN = PREFIX + "token";

  /** A long with doc values: {@link RowKey#rank()}. */
  public static final String RANK = PREFIX + "rank";

  /** True on the document of a row. Placeholders of rejected rows and child documents lack it. */
  public static final String LIVE = PREFIX + "live";

  /** A long with doc values: when the row's next indexed cell expires, in epoch seconds. */
  public static final String EXPIRY = PREFIX + "expiry";

  /** Solr's own version of a document, on which an update can be made conditional. */
  public static final String VERSION = "_version_";

  /** Solr's link from a child document to its row. */
  public static final String ROOT = "_root_";

  /** An indexed and stored string on a placeholder: why its row was rejected. */
  public static final String REJECTED = PREFIX + "rejected";

  /** A long with doc values: a hash of the indexed cells, to compare a document with its row. */
  public static final String HASH = PREFIX + "hash";

  /** True on child documents, each of which holds one tuple of a row. */
  public static final String CHILD = PREFIX + "child";

  /**
   * Indexed strings that state facts about cells: that one is not null, or holds an element. They
   * also give the row's position in its partition: see {@link RowPositions}.
   */
  public static final String CELLS = PREFIX + "cells";

  /** The filter that every search needs. It excludes placeholders and child documents. */
  public static final String LIVE_FILTER = LIVE + ":true";

  private DocumentFields() {}

  /** Whether the name is reserved for a field of the gateway or of Solr. */
  public static boolean isInternal(String field) {
    return field.startsWith(PREFIX) || field.equals(VERSION) || field.equals(ROOT);
  }
}
