package dev.cqlgate.solr;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.solr.http.EncodedRequest;
import dev.cqlgate.solr.http.HttpTransport;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends requests over one transport to the nodes that are up, and marks a node down when its
 * connection fails. No method blocks.
 */
@ThreadSafe
final class LoadBalancer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LoadBalancer.class);

  private final List<SolrNode> nodes;
  private final HttpTransport transport;
  private volatile boolean closed;

  LoadBalancer(List<SolrNode> nodes, HttpTransport transport) {
    this.nodes = nodes;
    this.transport = transport;
  }

  /**
   * Sends a request to the first node that is up after the one that the affinity picks.
   *
   * @param failover whether to try the next node when one cannot serve. The request must then be
   *     safe to repeat. Attempts never overlap, and a timeout ends them.
   */
  CompletableFuture<NamedList<Object>> send(
      EncodedRequest request,
      ReplyMemory memory,
      Deadline deadline,
      long affinity,
      boolean failover) {
    // A lone node gets a second attempt, since the first may have met a connection that just
    // closed.
    int attempts = failover ? Math.max(2, nodes.size()) : 1;
    Call call = new Call(request, memory, deadline, new CompletableFuture<>());
    attempt(call, nextAfter(Math.floorMod(affinity, nodes.size())), attempts);
    return call.result();
  }

  /** Sends a request once, to this node only. */
  CompletableFuture<NamedList<Object>> sendTo(
      SolrNode node, EncodedRequest request, Deadline deadline) {
    Call call = new Call(request, ReplyMemory.UNCOUNTED, deadline, new CompletableFuture<>());
    attempt(call, nodes.indexOf(node), 1);
    return call.result();
  }

  private record Call(
      EncodedRequest request,
      ReplyMemory memory,
      Deadline deadline,
      CompletableFuture<NamedList<Object>> result) {}

  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are passed to the result.
  private void attempt(Call call, int position, int attemptsLeft) {
    SolrNode node = nodes.get(position);
    SolrExchange.send(transport, node.endpoint(), call.request(), call.memory(), call.deadline())
        .whenComplete(
            (reply, failure) -> {
              trace(call, node, failure);
              if (failure == null) {
                call.result().complete(reply);
                return;
              }
              if (failure instanceof SolrUnavailableException unavailable && !closed) {
                if (unavailable.reason() == Reason.UNREACHABLE) {
                  node.markDown(String.valueOf(failure.getMessage()), true);
                }
                if (attemptsLeft > 1
                    && unavailable.reason() != Reason.TIMED_OUT
                    && !call.deadline().hasPassed()) {
                  attempt(call, nextAfter(position), attemptsLeft - 1);
                  return;
                }
              }
              call.result().completeExceptionally(failure);
            });
  }

  /** The next node that is up. If none is, simply the next one, which may be back by now. */
  private int nextAfter(int position) {
    for (int step = 1; step <= nodes.size(); step++) {
      int candidate = (position + step) % nodes.size();
      if (nodes.get(candidate).isUp()) {
        return candidate;
      }
    }
    return (position + 1) % nodes.size();
  }

  /** Leaves out parameters and Solr's messages, which can hold users' data. */
  private static void trace(Call call, SolrNode node, @Nullable Throwable failure) {
    if (LOG.isTraceEnabled()) {
      Object outcome =
          failure instanceof SolrUnavailableException unavailable
              ? unavailable.reason()
              : failure instanceof SolrRefusedException refusal
                  ? "status " + refusal.status()
                  : failure == null ? "OK" : failure.getClass().getSimpleName();
      Duration elapsed = call.deadline().timeout().minusNanos(call.deadline().nanosLeft());
      LOG.trace(
          "[{}] {}: {} after {} ms",
          node.url(),
          call.request().path(),
          outcome,
          elapsed.toMillis());
    }
  }

  @Override
  public void close() {
    closed = true;
    transport.close();
  }
}
