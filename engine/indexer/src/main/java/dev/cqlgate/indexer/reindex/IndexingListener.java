package dev.cqlgate.indexer.reindex;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.types.RowKey;
import java.util.Collection;

/** Is told the outcome of reindexing rows. Several threads call it at once. */
@ThreadSafe
public interface IndexingListener {
  /**
   * Solr was sent this many documents and deletes.
   *
   * @param expirySecond the earliest expiry among them; {@link Long#MAX_VALUE} if none expires
   */
  void sent(int count, long expirySecond);

  /** These rows need a reread soon: an update may yet land, or a rejection may have been brief. */
  void needsReread(Collection<RowKey> keys);

  /** These rows were read without some replica, and need a reread once every replica is up. */
  void readDowngraded(Collection<RowKey> keys);

  /** Cassandra fails to read this row, so its document is left as it is. */
  void unreadable(RowKey key, String reason);

  /** This row's document was rejected, and replaced by a placeholder that no search finds. */
  void rejected(RowKey key, String reason);
}
