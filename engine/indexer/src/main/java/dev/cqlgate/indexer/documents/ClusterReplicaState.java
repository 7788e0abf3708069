package dev.cqlgate.indexer.documents;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.solr.CollectionLayout;
import dev.cqlgate.solr.SolrAdmin;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.solr.SolrReplicas;
import java.util.Optional;
import org.apache.solr.common.params.SolrParams;

/** The replica state that a {@link SolrCluster} keeps. */
@ThreadSafe
public final class ClusterReplicaState implements ReplicaState {
  private final SolrReplicas replicas;
  private final SolrAdmin admin;

  public ClusterReplicaState(SolrCluster solr) {
    this.replicas = solr.replicas();
    this.admin = new SolrAdmin(solr);
  }

  @Override
  public Optional<CollectionLayout> cachedLayout(String collection) {
    return replicas.layout(collection);
  }

  @Override
  public CollectionLayout readLayout(String collection) {
    return admin.layout(collection);
  }

  @Override
  public boolean wasDegradedSince(String collection, long nanos) {
    return replicas.wasDegradedSince(collection, nanos);
  }

  @Override
  public long nodeStateChanges() {
    return replicas.nodeStateChanges();
  }

  @Override
  public SolrParams preferFreshReplicas(String collection, SolrParams query) {
    return replicas.preferFreshReplicas(collection, query);
  }

  @Override
  public void recordReplicationFactor(String collection, int copies) {
    replicas.recordReplicationFactor(collection, copies);
  }
}
