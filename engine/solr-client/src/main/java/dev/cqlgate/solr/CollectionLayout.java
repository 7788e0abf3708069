package dev.cqlgate.solr;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The shards and replicas of a collection, as ZooKeeper has them at one moment. */
public record CollectionLayout(List<Shard> shards) {
  /**
   * A shard that takes writes.
   *
   * @param firstHash with {@code lastHash}, the inclusive range of the hashes of its ids
   */
  public record Shard(int firstHash, int lastHash, List<Replica> replicas) {
    /** Whether a replica that could lead it is active, leaving out these cores. */
    public boolean isServedWithout(Set<String> cores) {
      return replicas.stream()
          .anyMatch(
              replica -> replica.active && replica.takesUpdates() && !cores.contains(replica.core));
    }
  }

  /**
   * One copy of a shard.
   *
   * @param type NRT, TLOG or PULL
   * @param live whether ZooKeeper lists its node as live
   * @param active whether it is on a live node, and its state in ZooKeeper is active
   */
  public record Replica(
      String core, String baseUrl, String type, boolean live, boolean active, boolean leader) {
    public boolean takesUpdates() {
      return !type.equals("PULL");
    }
  }

  /** Reads one collection of CLUSTERSTATUS. */
  static CollectionLayout of(Map<String, Object> state, Collection<?> liveNodes) {
    List<Shard> shards = new ArrayList<>();
    ReplyParser.map(state.get("shards"))
        .values()
        .forEach(
            value -> {
              Map<String, Object> shard = ReplyParser.map(value);
              if ("active".equals(shard.get("state"))
                  && shard.get("range") instanceof String range) {
                String[] ends = range.split("-", 2);
                List<Replica> replicas =
                    ReplyParser.map(shard.get("replicas")).values().stream()
                        .map(replica -> replica(ReplyParser.map(replica), liveNodes))
                        .toList();
                shards.add(
                    new Shard(
                        Integer.parseUnsignedInt(ends[0], 16),
                        Integer.parseUnsignedInt(ends[1], 16),
                        replicas));
              }
            });
    return new CollectionLayout(List.copyOf(shards));
  }

  private static Replica replica(Map<String, Object> state, Collection<?> liveNodes) {
    boolean live = liveNodes.contains(state.get("node_name"));
    return new Replica(
        String.valueOf(state.get("core")),
        String.valueOf(state.get("base_url")),
        String.valueOf(state.getOrDefault("type", "NRT")),
        live,
        live && "active".equals(state.get("state")),
        "true".equals(String.valueOf(state.get("leader"))));
  }

  /** The cores that lead its shards. */
  public Stream<String> leaders() {
    return replicas().filter(Replica::leader).map(Replica::core);
  }

  public boolean hasEveryLeader() {
    return !shards.isEmpty()
        && shards.stream().allMatch(shard -> shard.replicas.stream().anyMatch(Replica::leader));
  }

  /** Whether every replica that could become a leader is active. */
  boolean hasEveryReplicaActive() {
    return replicas().filter(Replica::takesUpdates).allMatch(Replica::active);
  }

  /** The number of replicas that acknowledge an update, in the shard that has the fewest. */
  long minReplicationFactor() {
    return shards.stream()
        .mapToLong(shard -> shard.replicas.stream().filter(Replica::takesUpdates).count())
        .min()
        .orElse(0);
  }

  /**
   * The {@code shards.preference} for the replicas that a commit reaches; empty if it reaches all.
   * A PULL replica, and a TLOG one that does not lead, copy the leader's files some time later.
   */
  Optional<String> freshReplicaPreference() {
    Set<String> types = replicas().map(Replica::type).collect(Collectors.toSet());
    return types.contains("TLOG")
        ? Optional.of("replica.type:NRT,replica.leader:true")
        : types.contains("PULL") ? Optional.of("replica.type:NRT") : Optional.empty();
  }

  Stream<Replica> replicas() {
    return shards.stream().flatMap(shard -> shard.replicas.stream());
  }
}
