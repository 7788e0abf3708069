package dev.cqlgate.solr;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.ThreadSafe;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** Finds the cores that ZooKeeper lists and that their nodes no longer have. */
@ThreadSafe
final class LostCoreFinder {
  private final List<SolrNode> nodes;
  private final HealthChecker healthChecker;
  private final SolrOptions options;

  LostCoreFinder(List<SolrNode> nodes, HealthChecker healthChecker, SolrOptions options) {
    this.nodes = nodes;
    this.healthChecker = healthChecker;
    this.options = options;
  }

  /**
   * The cores of those replicas whose live nodes certainly no longer have them. Blocks.
   *
   * @param liveNodes how many nodes the cluster has up
   */
  Set<String> find(List<CollectionLayout.Replica> replicas, int liveNodes) {
    List<Set<String>> coresByNode = coresOfConfiguredNodes();
    List<CollectionLayout.Replica> unseen =
        replicas.stream()
            .filter(
                replica ->
                    replica.live()
                        && coresByNode.stream().noneMatch(cores -> cores.contains(replica.core())))
            .toList();
    Map<String, CompletableFuture<Optional<CoreStatus>>> byUrl = new HashMap<>();
    unseen.forEach(
        replica ->
            byUrl.computeIfAbsent(
                replica.baseUrl(), url -> healthChecker.cores(options.endpoint(URI.create(url)))));
    // The address in ZooKeeper may be one that only Solr's nodes can reach. Without a reply from
    // it,
    // a core is lost only if every live node has listed its cores.
    return unseen.stream()
        .filter(
            replica ->
                requireNonNull(byUrl.get(replica.baseUrl()))
                    .join()
                    .map(cores -> !cores.present().contains(replica.core()))
                    .orElse(coresByNode.size() >= liveNodes))
        .map(CollectionLayout.Replica::core)
        .collect(Collectors.toSet());
  }

  /** Equal lists count once, since two URLs may lead to one node. */
  private List<Set<String>> coresOfConfiguredNodes() {
    List<CompletableFuture<Optional<CoreStatus>>> replies =
        nodes.stream()
            .filter(SolrNode::isUp)
            .map(node -> healthChecker.cores(node.endpoint()))
            .toList();
    return replies.stream()
        .flatMap(reply -> reply.join().stream())
        .map(CoreStatus::present)
        .distinct()
        .toList();
  }
}
