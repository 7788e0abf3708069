package dev.cqlgate.indexer.transfer;

import dev.cqlgate.types.RowKey;
import java.util.Collection;

/** Learns what became of rows on their way to Solr. Is called from several threads at once. */
public interface IndexingListener {

  /**
   * Solr was sent these many documents and deletes.
   *
   * @param expiry the earliest among them, in epoch seconds; the largest long if none expires
   */
  void sent(int count, long expiry);

  /** These rows should be looked at again shortly: their documents may yet change, or fit. */
  void doubtful(Collection<RowKey> keys);

  /** These rows must be read again once every replica answers. */
  void weaklyRead(Collection<RowKey> keys);

  /** Cassandra fails to read this row, so its document is left as it is. */
  void unreadable(RowKey key, String reason);

  /** This row's document was refused, and a stand-in that no search finds has its place. */
  void rejected(RowKey key, String reason);
}
