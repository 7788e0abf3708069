package dev.cqlgate.solr;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.ShardParams;
import org.apache.solr.common.params.SolrParams;

/**
 * What is known of the replicas of each collection: which of them a commit reaches, and whether an
 * update has reached them all. No method blocks.
 */
@ThreadSafe
public final class SolrReplicas {
  /** Longer than ZooKeeper takes to notice that a node is gone. After that the layout shows it. */
  static final long FAILURE_DETECTION_NANOS = Duration.ofMinutes(1).toNanos();

  /** The time for the layout and the nodes' own core status to agree again after a recovery. */
  static final long SETTLING_NANOS = Duration.ofSeconds(5).toNanos();

  private final List<SolrNode> nodes;
  private final Clock clock;
  private final Map<String, CollectionLayout> layouts = new ConcurrentHashMap<>();
  private final Map<String, Long> degradedUntilNanos = new ConcurrentHashMap<>();
  private final Set<String> routingSuspended = ConcurrentHashMap.newKeySet();

  SolrReplicas(List<SolrNode> nodes, Clock clock) {
    this.nodes = nodes;
    this.clock = clock;
  }

  /** The layout as last read, which is at most {@code index.check_interval} ago. */
  public Optional<CollectionLayout> layout(String collection) {
    return Optional.ofNullable(layouts.get(collection));
  }

  /**
   * Whether an update made since this time may be missing on a replica that could become the
   * leader, or may have been decided by a core that had not replayed its log.
   */
  public boolean wasDegradedSince(String collection, long nanos) {
    return layout(collection).filter(layout -> !layout.hasEveryReplicaActive()).isPresent()
        || degradedUntilNanos.getOrDefault(collection, nanos) - nanos > 0
        || nodes.stream().anyMatch(node -> node.wasDegradedSince(nanos));
  }

  /** A core of the collection that is loading, or replaying its log, after its node came back. */
  public Optional<String> startingCore(String collection) {
    return nodes.stream()
        .flatMap(node -> node.startingCores().stream())
        .filter(core -> core.startsWith(collection + "_"))
        .findFirst();
  }

  /** Rises whenever a node goes or comes back, and so may have lost something. */
  public long nodeStateChanges() {
    return nodes.stream().mapToLong(SolrNode::stateChanges).sum();
  }

  /** The same query, for the replicas that a commit reaches. */
  public SolrParams preferFreshReplicas(String collection, SolrParams query) {
    return layout(collection)
        .flatMap(CollectionLayout::freshReplicaPreference)
        .map(preference -> preferring(preference, query))
        .orElse(query);
  }

  /** The same query, for the shards' leaders. */
  public static SolrParams preferLeaders(SolrParams query) {
    return preferring("replica.leader:true", query);
  }

  private static SolrParams preferring(String preference, SolrParams query) {
    String others = query.get(ShardParams.SHARDS_PREFERENCE);
    // Otherwise a replica that has the only shard answers by itself, whatever is preferred.
    return new ModifiableSolrParams(query)
        .set(ShardParams.SHARDS_PREFERENCE, others == null ? preference : preference + "," + others)
        .set("shortCircuit", false);
  }

  /** Records how many replicas acknowledged an update. Too few mark the collection as degraded. */
  public void recordReplicationFactor(String collection, int copies) {
    if (layout(collection).filter(layout -> copies < layout.minReplicationFactor()).isPresent()) {
      markDegradedFor(collection, FAILURE_DETECTION_NANOS);
    }
  }

  /** The layout to route updates by. Empty if it is unknown, or if routing is suspended. */
  Optional<CollectionLayout> layoutForRouting(String collection) {
    return routingSuspended.contains(collection) ? Optional.empty() : layout(collection);
  }

  /** Stops routing by a layout that may be stale, until it is read again. */
  void suspendRouting(String collection) {
    routingSuspended.add(collection);
  }

  void update(String collection, CollectionLayout layout) {
    if (layout(collection).filter(old -> !old.hasEveryReplicaActive()).isPresent()) {
      markDegradedFor(collection, SETTLING_NANOS);
    }
    layouts.put(collection, layout);
    routingSuspended.remove(collection);
  }

  /** Updates these collections, and forgets all others. */
  void updateAll(Map<String, CollectionLayout> all) {
    all.forEach(this::update);
    layouts.keySet().retainAll(all.keySet());
    degradedUntilNanos.keySet().retainAll(all.keySet());
    routingSuspended.retainAll(all.keySet());
  }

  private void markDegradedFor(String collection, long nanos) {
    degradedUntilNanos.merge(
        collection, clock.nanoTime() + nanos, (one, other) -> one - other > 0 ? one : other);
  }
}
