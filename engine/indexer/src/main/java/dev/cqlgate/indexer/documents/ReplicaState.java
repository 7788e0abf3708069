package dev.cqlgate.indexer.documents;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.solr.CollectionLayout;
import java.util.Optional;
import org.apache.solr.common.params.SolrParams;

/** What the indexer needs to know of Solr's replicas. Only {@link #readLayout} blocks. */
@ThreadSafe
public interface ReplicaState {
  /** Returns the collection's layout as it was last read. */
  Optional<CollectionLayout> cachedLayout(String collection);

  /** Reads the collection's layout from Solr, and updates the cache. */
  CollectionLayout readLayout(String collection);

  /** Whether a failover or a log replay could undo an update that was made since this time. */
  boolean wasDegradedSince(String collection, long nanos);

  /** Returns a count that rises whenever a node goes down or comes back. */
  long nodeStateChanges();

  /** Returns the same query, directed to the replicas that a commit reaches. */
  SolrParams preferFreshReplicas(String collection, SolrParams query);

  /** Records how many replicas acknowledged an update. */
  void recordReplicationFactor(String collection, int copies);
}
