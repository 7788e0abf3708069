package dev.cqlgate.solr;

import static java.util.Objects.requireNonNull;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of one SolrCloud cluster. Requests take turns over the nodes that are up, and move on
 * to another when one cannot serve, so they must be safe to repeat.
 *
 * <p>Every failure is a {@link SolrRefusedException} or a {@link SolrUnavailableException}. Futures
 * complete on the client's few threads: do not block in their callbacks. Thread-safe.
 */
public final class SolrCluster implements SearchClient, IndexClient, AutoCloseable {

  private final List<SolrNode> nodes;
  private final SolrTransport searches;
  private final SolrTransport background;
  private final PendingCollections unborn = new PendingCollections();
  private final AtomicInteger turn = new AtomicInteger();
  private final HealthChecker prober;
  private final SolrReplicas replicas;

  /** Nodes that ZooKeeper names, which are asked only whether they have a core. */
  private final Map<String, SolrNode> unlisted = new ConcurrentHashMap<>();

  private SolrCluster(SolrOptions options) {
    nodes = options.nodes().stream().map(SolrNode::new).toList();
    int threads = Math.max(1, Runtime.getRuntime().availableProcessors() / 4);
    searches = new SolrTransport("solr-search", threads, options);
    background = new SolrTransport("solr-index", threads, options);
    prober = new HealthChecker(nodes, background);
    replicas = new SolrReplicas(nodes, System::nanoTime);
  }

  /** Succeeds even when Solr is down; {@link #probe()} tells whether it is. */
  public static SolrCluster connect(SolrOptions options, Clock clock) {
    SolrCluster cluster = new SolrCluster(options);
    cluster.prober.start();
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
        EncodedRequest.form(collection, handler, replicas.onFreshReplicas(collection, params));
    return start(new Call(searches, request, memory, timeout, affinity, failover), collection);
  }

  /**
   * Sends an update, a scan or an administrative request. Never blocks.
   *
   * @param collection null for a request to the cluster itself
   */
  CompletableFuture<NamedList<Object>> sendAsync(
      SolrRequest<?> request, @Nullable String collection, Duration timeout) {
    Optional<String> obstacle = collection == null ? Optional.empty() : whyNotReady(collection);
    if (obstacle.isPresent()) {
      return CompletableFuture.failedFuture(
          new SolrUnavailableException(Reason.NOT_READY, obstacle.get()));
    }
    // An update whose connection broke may still land, and its sender must hear of that.
    boolean failover =
        !(request instanceof UpdateRequest update)
            || (update.getDocumentsMap() == null && update.getDeleteByIdMap() == null);
    EncodedRequest encoded = EncodedRequest.of(request, collection);
    return start(
        new Call(
            background, encoded, ReplyMemory.UNCOUNTED, timeout, turn.getAndIncrement(), failover),
        collection);
  }

  /**
   * A core that replays its log answers without the documents still to come, and ignores commits.
   */
  private Optional<String> whyNotReady(String collection) {
    if (nodes.stream().allMatch(SolrNode::isUnreachable)) {
      return nodes.get(0).health().problem();
    }
    return replicas
        .startingCore(collection)
        .map(core -> "Solr is still starting the core " + core + ".");
  }

  private CompletableFuture<NamedList<Object>> start(Call call, @Nullable String collection) {
    return collection == null
        ? call.start()
        : unborn.afterCreation(collection, call.timeout, call::start);
  }

  /** Holds back the requests to collections that Solr is still creating. */
  public PendingCollections unborn() {
    return unborn;
  }

  @Override
  public NamedList<Object> send(
      SolrRequest<?> request, @Nullable String collection, Duration timeout) {
    try {
      return sendAsync(request, collection, timeout).get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SolrUnavailableException(
          Reason.TIMED_OUT, "The gateway stopped before Solr answered.");
    }
  }

  /** What was last seen of each node, at most a few seconds ago. */
  public List<SolrNodeHealth> health() {
    return nodes.stream().map(SolrNode::health).toList();
  }

  /** Asks every node for its health now, and waits for the answers. */
  public List<SolrNodeHealth> probe() {
    return prober.probe().stream().map(CompletableFuture::join).toList();
  }

  /** The Solr version of each node that tells it. Blocks. */
  public Map<URI, String> versions() {
    Map<URI, CompletableFuture<Optional<String>>> asked = new LinkedHashMap<>();
    nodes.forEach(node -> asked.put(node.url(), prober.version(node)));
    Map<URI, String> versions = new LinkedHashMap<>();
    asked.forEach((url, answer) -> answer.join().ifPresent(version -> versions.put(url, version)));
    return versions;
  }

  public SolrReplicas replicas() {
    return replicas;
  }

  /**
   * The cores of those replicas whose live nodes certainly no longer have them. Blocks.
   *
   * @param liveNodes how many nodes the cluster has up
   */
  Set<String> lostCores(List<CollectionLayout.Replica> replicas, int liveNodes) {
    List<Set<String>> listed =
        nodes.stream().filter(SolrNode::isUp).map(prober::cores).toList().stream()
            .flatMap(cores -> cores.join().stream())
            .map(CoreStatus::present)
            .distinct()
            .toList();
    List<CollectionLayout.Replica> unseen =
        replicas.stream()
            .filter(
                replica ->
                    replica.live()
                        && listed.stream().noneMatch(cores -> cores.contains(replica.core())))
            .toList();
    Map<String, CompletableFuture<Optional<CoreStatus>>> byUrl = new HashMap<>();
    unseen.forEach(
        replica ->
            byUrl.computeIfAbsent(
                replica.baseUrl(),
                url ->
                    prober.cores(
                        unlisted.computeIfAbsent(url, absent -> new SolrNode(URI.create(url))))));
    // The address in ZooKeeper may be one that only Solr's nodes can reach.
    return unseen.stream()
        .filter(
            replica ->
                requireNonNull(byUrl.get(replica.baseUrl()))
                    .join()
                    .map(cores -> !cores.present().contains(replica.core()))
                    .orElse(listed.size() >= liveNodes))
        .map(CollectionLayout.Replica::core)
        .collect(Collectors.toSet());
  }

  @Override
  public void close() {
    prober.close();
    searches.close();
    background.close();
  }

  /** One request on its way from node to node. Its attempts never overlap. */
  private final class Call {
    private final SolrTransport lane;
    private final EncodedRequest request;
    private final ReplyMemory memory;
    private final Duration timeout;
    private final long deadline;
    private final CompletableFuture<NamedList<Object>> result = new CompletableFuture<>();
    private int position;
    private int attemptsLeft;

    Call(
        SolrTransport lane,
        EncodedRequest request,
        ReplyMemory memory,
        Duration timeout,
        long affinity,
        boolean failover) {
      this.position = Math.floorMod(affinity, nodes.size());
      // A lone node gets a second try: its first may have met a connection that just closed.
      this.attemptsLeft = failover ? Math.max(2, nodes.size()) : 1;
      this.lane = lane;
      this.request = request;
      this.memory = memory;
      this.timeout = timeout;
      this.deadline = System.nanoTime() + timeout.toNanos();
    }

    CompletableFuture<NamedList<Object>> start() {
      attempt();
      return result;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are passed to the result.
    private void attempt() {
      SolrNode node = nextNode();
      attemptsLeft--;
      lane.send(node, request, memory, deadline, timeout)
          .whenComplete(
              (reply, failure) -> {
                if (failure == null) {
                  result.complete(reply);
                } else {
                  failed(node, failure);
                }
              });
    }

    private void failed(SolrNode node, Throwable failure) {
      if (failure instanceof SolrUnavailableException unavailable && !prober.isClosed()) {
        if (unavailable.reason() == Reason.UNREACHABLE) {
          node.markDown(String.valueOf(failure.getMessage()), true);
        }
        if (attemptsLeft > 0
            && unavailable.reason() != Reason.TIMED_OUT
            && System.nanoTime() - deadline < 0) {
          attempt();
          return;
        }
      }
      result.completeExceptionally(failure);
    }

    /** The next node that is up. With none up, the next of all: it may be back by now. */
    private SolrNode nextNode() {
      for (int step = 1; step <= nodes.size(); step++) {
        int candidate = (position + step) % nodes.size();
        if (nodes.get(candidate).isUp()) {
          position = candidate;
          return nodes.get(position);
        }
      }
      position = (position + 1) % nodes.size();
      return nodes.get(position);
    }
  }
}
