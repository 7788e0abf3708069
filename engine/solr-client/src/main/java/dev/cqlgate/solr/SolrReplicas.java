package dev.cqlgate.solr;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.ShardParams;
import org.apache.solr.common.params.SolrParams;

/**
 * What is known of the replicas of each collection: which of them a commit reaches, and whether an
 * update has reached them all. No method blocks. Thread-safe.
 */
public final class SolrReplicas {
  /** Longer than ZooKeeper takes to notice that a node is gone. The layout says so from then on. */
  static final long UNNOTICED_NANOS = Duration.ofMinutes(1).toNanos();

  /** Lets the layout and the nodes' own accounts catch up with each other. */
  static final long SETTLING_NANOS = Duration.ofSeconds(5).toNanos();

  private final List<SolrNode> nodes;
  private final LongSupplier nanoClock;
  private final Map<String, CollectionLayout> layouts = new ConcurrentHashMap<>();
  private final Map<String, Long> degradedUntil = new ConcurrentHashMap<>();

  SolrReplicas(List<SolrNode> nodes, LongSupplier nanoClock) {
    this.nodes = nodes;
    this.nanoClock = nanoClock;
  }

  /** As last read, which is at most {@code index.check_interval} ago. */
  public Optional<CollectionLayout> layout(String collection) {
    return Optional.ofNullable(layouts.get(collection));
  }

  /**
   * Whether an update made since this time may be missing on a replica that could become the
   * leader, or may have been decided by a core that had not replayed its log.
   */
  public boolean wasDegradedSince(String collection, long nanos) {
    return layout(collection).filter(layout -> !layout.isWhole()).isPresent()
        || degradedUntil.getOrDefault(collection, nanos) - nanos > 0
        || nodes.stream().anyMatch(node -> node.wasInDoubtSince(nanos));
  }

  /** A core of the collection that is loading, or replaying its log, after its node came back. */
  public Optional<String> startingCore(String collection) {
    return nodes.stream()
        .flatMap(node -> node.startingCores().stream())
        .filter(core -> core.startsWith(collection + "_"))
        .findFirst();
  }

  /** Rises whenever a node goes or comes back, and so may have lost something. */
  public long nodeChanges() {
    return nodes.stream().mapToLong(SolrNode::changes).sum();
  }

  /** The same query, for the replicas that a commit reaches. */
  public SolrParams onFreshReplicas(String collection, SolrParams query) {
    return layout(collection)
        .flatMap(CollectionLayout::freshReplicas)
        .map(preference -> preferring(preference, query))
        .orElse(query);
  }

  /** The same query, for the shards' leaders. */
  public static SolrParams onLeaders(SolrParams query) {
    return preferring("replica.leader:true", query);
  }

  private static SolrParams preferring(String preference, SolrParams query) {
    String others = query.get(ShardParams.SHARDS_PREFERENCE);
    // Otherwise a replica that has the only shard answers by itself, whatever is preferred.
    return new ModifiableSolrParams(query)
        .set(ShardParams.SHARDS_PREFERENCE, others == null ? preference : preference + "," + others)
        .set("shortCircuit", false);
  }

  /** Notes how many replicas acknowledged an update. */
  public void acknowledged(String collection, int copies) {
    if (layout(collection).filter(layout -> copies < layout.copies()).isPresent()) {
      degradeFor(collection, UNNOTICED_NANOS);
    }
  }

  void update(String collection, CollectionLayout layout) {
    if (layout(collection).filter(old -> !old.isWhole()).isPresent()) {
      degradeFor(collection, SETTLING_NANOS);
    }
    layouts.put(collection, layout);
  }

  /** Forgets all other collections. */
  void updateAll(Map<String, CollectionLayout> all) {
    all.forEach(this::update);
    layouts.keySet().retainAll(all.keySet());
    degradedUntil.keySet().retainAll(all.keySet());
  }

  private void degradeFor(String collection, long nanos) {
    degradedUntil.merge(
        collection, nanoClock.getAsLong() + nanos, (one, other) -> one - other > 0 ? one : other);
  }
}
