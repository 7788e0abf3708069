package dev.cqlgate.solr;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.solr.http.EncodedRequest;
import dev.cqlgate.solr.http.HttpTransport;
import dev.cqlgate.solr.http.NettyTransport;
import dev.cqlgate.solr.http.SolrJTransport;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/**
 * The client of one SolrCloud cluster. Searching and indexing have a transport each, so that
 * neither waits for the other's connections.
 *
 * <p>Every failure is a {@link SolrRefusedException} or a {@link SolrUnavailableException}. Futures
 * complete on the transports' threads: do not block in their callbacks.
 */
@ThreadSafe
public final class SolrCluster implements SearchClient, IndexClient, AutoCloseable {
  private final Clock clock;
  private final List<SolrNode> nodes;
  private final SolrReplicas replicas;
  private final PendingCollections pending = new PendingCollections();
  private final LoadBalancer searchBalancer;
  private final LoadBalancer indexBalancer;
  private final IndexRequestSender indexRequests;
  private final HealthChecker healthChecker;
  private final LostCoreFinder lostCoreFinder;

  private SolrCluster(
      SolrOptions options, Clock clock, HttpTransport searching, HttpTransport indexing) {
    this.clock = clock;
    nodes =
        options.nodes().stream().map(url -> new SolrNode(options.endpoint(url), clock)).toList();
    replicas = new SolrReplicas(nodes, clock);
    searchBalancer = new LoadBalancer(nodes, searching);
    indexBalancer = new LoadBalancer(nodes, indexing);
    indexRequests =
        new IndexRequestSender(
            nodes, indexBalancer, new LeaderRouter(nodes, options.idField()), replicas, pending);
    healthChecker = new HealthChecker(nodes, indexing, clock);
    lostCoreFinder = new LostCoreFinder(nodes, healthChecker, options);
  }

  /** Succeeds even when Solr is down; {@link #probe()} tells whether it is. */
  public static SolrCluster connect(SolrOptions options, Clock clock) {
    return connect(
        options,
        clock,
        new NettyTransport("solr-search", options.tls()),
        new SolrJTransport("solr-index", options.tls()));
  }

  /**
   * Connects over the given transports, and closes them when it is closed.
   *
   * @param indexing also carries health checks and administrative requests
   */
  public static SolrCluster connect(
      SolrOptions options, Clock clock, HttpTransport searching, HttpTransport indexing) {
    SolrCluster cluster = new SolrCluster(options, clock, searching, indexing);
    cluster.healthChecker.start();
    return cluster;
  }

  @Override
  public CompletableFuture<NamedList<Object>> search(
      String collection,
      String handler,
      SolrParams params,
      Duration timeout,
      long affinity,
      boolean failover,
      ReplyMemory memory) {
    EncodedRequest request =
        EncodedRequest.form(collection, handler, replicas.preferFreshReplicas(collection, params));
    Deadline deadline = deadlineAfter(timeout);
    return pending.afterCreation(
        collection,
        timeout,
        () -> searchBalancer.send(request, memory, deadline, affinity, failover));
  }

  @Override
  public boolean isOneCore(String collection) {
    // A preference makes Solr pass even a search of one shard on to another replica.
    return replicas
        .layout(collection)
        .filter(layout -> layout.shards().size() == 1 && layout.freshReplicaPreference().isEmpty())
        .isPresent();
  }

  @Override
  public NamedList<Object> send(
      SolrRequest<?> request, @Nullable String collection, Duration timeout) {
    try {
      return indexRequests.send(request, collection, deadlineAfter(timeout)).get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SolrUnavailableException(
          Reason.TIMED_OUT, "The gateway stopped before Solr answered.");
    }
  }

  /** Holds back the requests to collections that Solr is still creating. */
  public PendingCollections pendingCollections() {
    return pending;
  }

  public SolrReplicas replicas() {
    return replicas;
  }

  /** The health of each node as last seen, at most a few seconds ago. */
  public List<SolrNodeHealth> health() {
    return nodes.stream().map(SolrNode::health).toList();
  }

  /** Checks every node's health now, and waits for the results. */
  public List<SolrNodeHealth> probe() {
    return healthChecker.probe().stream().map(CompletableFuture::join).toList();
  }

  /** The Solr version of each node that reports one, in the nodes' order. Never blocks or fails. */
  public CompletableFuture<Map<URI, String>> versions() {
    return healthChecker.versions();
  }

  /** Blocks. See {@link LostCoreFinder#find}. */
  Set<String> lostCores(List<CollectionLayout.Replica> listed, int liveNodes) {
    return lostCoreFinder.find(listed, liveNodes);
  }

  Deadline deadlineAfter(Duration timeout) {
    return Deadline.after(timeout, clock);
  }

  @Override
  public void close() {
    healthChecker.close();
    searchBalancer.close();
    indexBalancer.close();
  }
}
