package dev.cqlgate.solr;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.solr.LeaderRouter.Leader;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.solr.http.EncodedRequest;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/**
 * Sends the indexer's and the administrative requests. Documents and deletes go to their shards'
 * leaders where possible, and are sent only once. Other requests rotate over the nodes, with
 * failover.
 */
@ThreadSafe
final class IndexRequestSender {
  private final List<SolrNode> nodes;
  private final LoadBalancer balancer;
  private final LeaderRouter router;
  private final SolrReplicas replicas;
  private final PendingCollections pending;
  private final AtomicInteger nextAffinity = new AtomicInteger();

  private record EncodedPart(Optional<Leader> leader, EncodedRequest request) {}

  IndexRequestSender(
      List<SolrNode> nodes,
      LoadBalancer balancer,
      LeaderRouter router,
      SolrReplicas replicas,
      PendingCollections pending) {
    this.nodes = nodes;
    this.balancer = balancer;
    this.router = router;
    this.replicas = replicas;
    this.pending = pending;
  }

  /**
   * Never blocks.
   *
   * @param collection null for a request to the cluster itself
   */
  CompletableFuture<NamedList<Object>> send(
      SolrRequest<?> request, @Nullable String collection, Deadline deadline) {
    if (collection == null) {
      return sendToAnyNode(EncodedRequest.of(request, null), deadline, true);
    }
    Optional<String> obstacle = whyNotReady(collection);
    if (obstacle.isPresent()) {
      return CompletableFuture.failedFuture(
          new SolrUnavailableException(Reason.NOT_READY, obstacle.get()));
    }
    if (request instanceof UpdateRequest update
        && (update.getDocumentsMap() != null || update.getDeleteByIdMap() != null)) {
      // All parts are encoded first, so that a failure to encode one leaves none in flight.
      List<EncodedPart> parts = encodeParts(update, collection);
      return pending.afterCreation(
          collection,
          deadline.timeout(),
          () ->
              UpdateReplies.merge(
                  parts.stream().map(part -> sendOnce(part, collection, deadline)).toList()));
    }
    EncodedRequest encoded = EncodedRequest.of(request, collection);
    return pending.afterCreation(
        collection, deadline.timeout(), () -> sendToAnyNode(encoded, deadline, true));
  }

  /**
   * A core that is replaying its update log leaves the remaining documents out of its replies, and
   * ignores commits. So no request goes out while one is, or while every node may be restarting.
   */
  private Optional<String> whyNotReady(String collection) {
    if (nodes.stream().allMatch(SolrNode::isUnreachable)) {
      return nodes.get(0).health().problem();
    }
    return replicas
        .startingCore(collection)
        .map(core -> "Solr is still starting the core " + core + ".");
  }

  private List<EncodedPart> encodeParts(UpdateRequest update, String collection) {
    return replicas
        .layoutForRouting(collection)
        .map(layout -> router.split(update, layout))
        .orElseGet(() -> List.of(new LeaderRouter.Part(Optional.empty(), update)))
        .stream()
        .map(
            part ->
                new EncodedPart(
                    part.leader(),
                    EncodedRequest.of(
                        part.update(), part.leader().map(Leader::core).orElse(collection))))
        .toList();
  }

  /**
   * An update whose connection broke may still be applied, so its sender must hear of the failure.
   */
  private CompletableFuture<NamedList<Object>> sendOnce(
      EncodedPart part, String collection, Deadline deadline) {
    if (part.leader().isEmpty()) {
      return sendToAnyNode(part.request(), deadline, false);
    }
    return balancer
        .sendTo(part.leader().get().node(), part.request(), deadline)
        .whenComplete(
            (reply, failure) -> {
              if (failure instanceof SolrUnavailableException) {
                // The core may have moved or closed. The sender's next attempt goes to any node.
                replicas.suspendRouting(collection);
              }
            });
  }

  private CompletableFuture<NamedList<Object>> sendToAnyNode(
      EncodedRequest request, Deadline deadline, boolean failover) {
    return balancer.send(
        request, ReplyMemory.UNCOUNTED, deadline, nextAffinity.getAndIncrement(), failover);
  }
}
