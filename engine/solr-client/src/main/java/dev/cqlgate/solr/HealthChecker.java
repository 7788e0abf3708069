package dev.cqlgate.solr;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.solr.SolrUnavailableException.Reason;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.request.GenericSolrRequest;
import org.apache.solr.client.solrj.request.HealthCheckRequest;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;

/** Asks the nodes for their health each second, and for their cores when they come back. */
final class HealthChecker implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofSeconds(1);
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final EncodedRequest HEALTH = EncodedRequest.of(new HealthCheckRequest(), null);

  private static final EncodedRequest SYSTEM =
      EncodedRequest.of(
          new GenericSolrRequest(SolrRequest.METHOD.GET, "/admin/info/system", SolrParams.of()),
          null);

  private final List<SolrNode> nodes;
  private final SolrTransport lane;
  private final Map<SolrNode, CompletableFuture<SolrNodeHealth>> probes = new HashMap<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("solr-probe", true));

  HealthChecker(List<SolrNode> nodes, SolrTransport lane) {
    this.nodes = nodes;
    this.lane = lane;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A probe reports through its node's state.
  void start() {
    timer.scheduleWithFixedDelay(
        this::probe, INTERVAL.toMillis(), INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** A node that is slow to answer holds up no other's probe. */
  synchronized List<CompletableFuture<SolrNodeHealth>> probe() {
    return nodes.stream()
        .map(
            node ->
                probes.compute(
                    node, (same, last) -> last == null || last.isDone() ? probe(node) : last))
        .toList();
  }

  /** Empty where the node does not tell. */
  CompletableFuture<Optional<CoreStatus>> cores(SolrNode node) {
    return ask(node, CoreStatus.REQUEST)
        .handle((status, failure) -> Optional.ofNullable(status).map(CoreStatus::of));
  }

  /** The node's Solr version, such as 9.10.1. Empty where it does not tell. */
  CompletableFuture<Optional<String>> version(SolrNode node) {
    return ask(node, SYSTEM)
        .handle(
            (info, failure) ->
                Optional.ofNullable(info)
                    .map(found -> ReplyParser.map(found.get("lucene")).get("solr-spec-version"))
                    .map(Object::toString));
  }

  boolean isClosed() {
    return timer.isShutdown();
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private CompletableFuture<SolrNodeHealth> probe(SolrNode node) {
    return ask(node, HEALTH)
        .thenCompose(
            healthy ->
                node.mayBeStarting() ? cores(node) : completedFuture(Optional.<CoreStatus>empty()))
        .handle(
            (cores, failure) -> {
              if (failure == null) {
                node.markUp(cores.orElse(CoreStatus.NONE).starting());
              } else if (!isClosed()) {
                markDown(node, requireNonNull(failure.getCause()));
              }
              return node.health();
            });
  }

  private CompletableFuture<NamedList<Object>> ask(SolrNode node, EncodedRequest request) {
    return lane.send(
        node, request, ReplyMemory.UNCOUNTED, System.nanoTime() + TIMEOUT.toNanos(), TIMEOUT);
  }

  private static void markDown(SolrNode node, Throwable failure) {
    if (failure instanceof SolrUnavailableException unavailable
        && unavailable.reason() != Reason.NOT_FOUND) {
      node.markDown(
          String.valueOf(failure.getMessage()), unavailable.reason() == Reason.UNREACHABLE);
    } else {
      node.markDown(
          node.url() + " does not answer as a SolrCloud node. Its URL should end in /solr.", false);
    }
  }
}
