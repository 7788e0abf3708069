package dev.cqlgate.indexer.reread;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.ReplicaState;
import dev.cqlgate.indexer.queue.Watermarks;
import dev.cqlgate.solr.CollectionLayout;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Holds back the marks of updates that a Solr replica may lack. They are released once all replicas
 * are active, or when a shard gets a new leader, which may be the replica that lacks them. Confined
 * to the consumer's task.
 */
final class SolrReplicaWatermarks implements Watermarks {
  private final ReplicaState replicas;
  private final Supplier<List<String>> collections;
  private final LongSupplier logEnd;
  private final Clock clock;
  private Set<String> lastLeaders = Set.of();
  private long releasedEnd;

  SolrReplicaWatermarks(
      ReplicaState replicas, Supplier<List<String>> collections, LongSupplier logEnd, Clock clock) {
    this.clock = clock;
    this.replicas = replicas;
    this.collections = collections;
    this.logEnd = logEnd;
  }

  @Override
  public long readableEnd() {
    List<String> names = collections.get();
    Set<String> leaders =
        names.stream()
            .flatMap(name -> replicas.cachedLayout(name).stream())
            .flatMap(CollectionLayout::leaders)
            .collect(Collectors.toSet());
    if (!lastLeaders.containsAll(leaders)) {
      releasedEnd = logEnd.getAsLong();
    }
    lastLeaders = leaders;
    long nowNanos = clock.nanoTime();
    return names.stream().anyMatch(name -> replicas.wasDegradedSince(name, nowNanos))
        ? releasedEnd
        : Long.MAX_VALUE;
  }
}
