package dev.cqlgate.solr;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.solr.http.EncodedRequest;
import dev.cqlgate.solr.http.Endpoint;
import dev.cqlgate.solr.http.HttpTransport;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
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

/**
 * Polls each node's health every second, and its cores after it comes back. Solr offers no event
 * for either.
 */
@ThreadSafe
final class HealthChecker implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofSeconds(1);
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final EncodedRequest HEALTH = EncodedRequest.of(new HealthCheckRequest(), null);

  private static final EncodedRequest SYSTEM =
      EncodedRequest.of(
          new GenericSolrRequest(SolrRequest.METHOD.GET, "/admin/info/system", SolrParams.of()),
          null);

  private final List<SolrNode> nodes;
  private final HttpTransport transport;
  private final Clock clock;

  @GuardedBy("this")
  private final Map<SolrNode, CompletableFuture<SolrNodeHealth>> probes = new HashMap<>();

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("solr-probe", true));

  HealthChecker(List<SolrNode> nodes, HttpTransport transport, Clock clock) {
    this.nodes = nodes;
    this.transport = transport;
    this.clock = clock;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A probe reports through its node's state.
  void start() {
    timer.scheduleWithFixedDelay(
        this::probe, INTERVAL.toMillis(), INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Starts a probe of each node that has none under way, so that a slow node delays no other. */
  synchronized List<CompletableFuture<SolrNodeHealth>> probe() {
    List<CompletableFuture<SolrNodeHealth>> current = new ArrayList<>();
    for (SolrNode node : nodes) {
      current.add(
          probes.compute(node, (same, last) -> last == null || last.isDone() ? probe(node) : last));
    }
    return current;
  }

  /** Empty if the request fails. */
  CompletableFuture<Optional<CoreStatus>> cores(Endpoint node) {
    return send(node, CoreStatus.REQUEST)
        .handle((status, failure) -> Optional.ofNullable(status).map(CoreStatus::of));
  }

  /** The Solr version, such as 9.10.1, of each node that reports one. */
  CompletableFuture<Map<URI, String>> versions() {
    return Futures.all(nodes.stream().map(this::version).toList())
        .thenApply(
            replies -> {
              Map<URI, String> versions = new LinkedHashMap<>();
              for (int index = 0; index < nodes.size(); index++) {
                URI url = nodes.get(index).url();
                replies.get(index).ifPresent(version -> versions.put(url, version));
              }
              return versions;
            });
  }

  private CompletableFuture<Optional<String>> version(SolrNode node) {
    return send(node.endpoint(), SYSTEM)
        .handle(
            (info, failure) ->
                Optional.ofNullable(info)
                    .map(found -> ReplyParser.map(found.get("lucene")).get("solr-spec-version"))
                    .map(Object::toString));
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private CompletableFuture<SolrNodeHealth> probe(SolrNode node) {
    return send(node.endpoint(), HEALTH)
        .thenCompose(
            healthy ->
                node.mayBeStarting()
                    ? cores(node.endpoint())
                    : completedFuture(Optional.<CoreStatus>empty()))
        .handle(
            (cores, failure) -> {
              if (failure == null) {
                node.markUp(cores.orElse(CoreStatus.NONE).starting());
              } else if (!timer.isShutdown()) {
                markDown(node, requireNonNull(failure.getCause()));
              }
              return node.health();
            });
  }

  private CompletableFuture<NamedList<Object>> send(Endpoint node, EncodedRequest request) {
    return SolrExchange.send(
        transport, node, request, ReplyMemory.UNCOUNTED, Deadline.after(TIMEOUT, clock));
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
