package dev.cqlgate.indexer.solr;

import dev.cqlgate.indexer.solr.SolrUnavailableException.Reason;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.request.HealthCheckRequest;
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
public final class SolrCluster implements AutoCloseable {
  private static final Duration PROBE_INTERVAL = Duration.ofSeconds(1);
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(5);
  private static final EncodedRequest PROBE = EncodedRequest.of(new HealthCheckRequest(), null);

  private final List<SolrNode> nodes;
  private final Lane searches;
  private final Lane background;
  private final UnbornCollections unborn = new UnbornCollections();
  private final AtomicInteger turn = new AtomicInteger();
  private final ScheduledExecutorService prober =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("solr-probe", true));

  private SolrCluster(SolrOptions options) {
    nodes = options.nodes().stream().map(SolrNode::new).toList();
    int threads = Math.max(1, Runtime.getRuntime().availableProcessors() / 4);
    searches = new Lane("solr-search", threads, options);
    background = new Lane("solr-index", threads, options);
  }

  /** Succeeds even when Solr is down; {@link #probe()} tells whether it is. */
  @SuppressWarnings("FutureReturnValueIgnored") // The probe reports through the nodes' state.
  public static SolrCluster connect(SolrOptions options) {
    SolrCluster cluster = new SolrCluster(options);
    long interval = PROBE_INTERVAL.toMillis();
    cluster.prober.scheduleWithFixedDelay(
        cluster::probe, interval, interval, TimeUnit.MILLISECONDS);
    return cluster;
  }

  /**
   * Runs a user's search, on connections and threads that indexing does not use. Never blocks.
   *
   * @param handler a path such as {@code /select}
   * @param timeout for all attempts together
   * @param affinity picks the first node, so that the pages of a search meet the same replicas
   * @param failover whether to try again when a node cannot serve
   * @param memory keeps the charge for the decoded reply; its failures are passed on
   */
  public CompletableFuture<NamedList<Object>> search(
      String collection,
      String handler,
      SolrParams params,
      Duration timeout,
      long affinity,
      boolean failover,
      ReplyMemory memory) {
    EncodedRequest request = EncodedRequest.form(collection, handler, params);
    return start(new Call(searches, request, memory, timeout, affinity, failover), collection);
  }

  /**
   * Sends an update, a scan or an administrative request. Never blocks.
   *
   * @param collection null for a request to the cluster itself
   */
  CompletableFuture<NamedList<Object>> sendAsync(
      SolrRequest<?> request, @Nullable String collection, Duration timeout) {
    EncodedRequest encoded = EncodedRequest.of(request, collection);
    return start(
        new Call(background, encoded, ReplyMemory.UNCOUNTED, timeout, turn.getAndIncrement(), true),
        collection);
  }

  private CompletableFuture<NamedList<Object>> start(Call call, @Nullable String collection) {
    return collection == null
        ? call.start()
        : unborn.afterCreation(collection, call.timeout, call::start);
  }

  /** Holds back the requests to collections that Solr is still creating. */
  public UnbornCollections unborn() {
    return unborn;
  }

  /** As {@link #sendAsync}, but waits for the reply and throws the failure. */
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
    long deadline = System.nanoTime() + PROBE_TIMEOUT.toNanos();
    List<CompletableFuture<SolrNodeHealth>> probes =
        nodes.stream().map(node -> probe(node, deadline)).toList();
    return probes.stream().map(CompletableFuture::join).toList();
  }

  private CompletableFuture<SolrNodeHealth> probe(SolrNode node, long deadline) {
    return background
        .send(node, PROBE, ReplyMemory.UNCOUNTED, deadline, PROBE_TIMEOUT)
        .handle(
            (reply, failure) -> {
              if (failure == null) {
                node.markUp();
              } else if (!prober.isShutdown()) {
                node.markDown(describeProbeFailure(node, failure));
              }
              return node.health();
            });
  }

  private static String describeProbeFailure(SolrNode node, Throwable failure) {
    if (failure instanceof SolrUnavailableException unavailable
        && unavailable.reason() != Reason.NOT_FOUND) {
      return String.valueOf(failure.getMessage());
    }
    return node.url() + " does not answer as a SolrCloud node. Its URL should end in /solr.";
  }

  @Override
  public void close() {
    prober.shutdownNow();
    searches.close();
    background.close();
  }

  /** One request on its way from node to node. Its attempts never overlap. */
  private final class Call {
    private final Lane lane;
    private final EncodedRequest request;
    private final ReplyMemory memory;
    private final Duration timeout;
    private final long deadline;
    private final CompletableFuture<NamedList<Object>> result = new CompletableFuture<>();
    private int position;
    private int attemptsLeft;

    Call(
        Lane lane,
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
      if (failure instanceof SolrUnavailableException unavailable && !prober.isShutdown()) {
        if (unavailable.reason() == Reason.UNREACHABLE) {
          node.markDown(String.valueOf(failure.getMessage()));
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
