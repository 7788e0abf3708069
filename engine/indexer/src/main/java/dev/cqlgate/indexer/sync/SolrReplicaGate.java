package dev.cqlgate.indexer.sync;

import dev.cqlgate.solr.CollectionLayout;
import dev.cqlgate.solr.SolrReplicas;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Holds back the marks of updates that a Solr replica may lack. They are worked on again once all
 * replicas are active, or when a shard gets another leader, which may be the one that lacks them.
 */
final class SolrReplicaGate implements JournalConsumer.Gate {
  private final SolrReplicas replicas;
  private final Supplier<List<String>> collections;
  private final LongSupplier logEnd;
  private Set<String> lastLeaders = Set.of();
  private long opened;

  SolrReplicaGate(SolrReplicas replicas, Supplier<List<String>> collections, LongSupplier logEnd) {
    this.replicas = replicas;
    this.collections = collections;
    this.logEnd = logEnd;
  }

  @Override
  public long readable() {
    List<String> names = collections.get();
    Set<String> leaders =
        names.stream()
            .flatMap(name -> replicas.layout(name).stream())
            .flatMap(CollectionLayout::leaders)
            .collect(Collectors.toSet());
    if (!lastLeaders.containsAll(leaders)) {
      opened = logEnd.getAsLong();
    }
    lastLeaders = leaders;
    long now = System.nanoTime();
    return names.stream().anyMatch(name -> replicas.wasDegradedSince(name, now))
        ? opened
        : Long.MAX_VALUE;
  }
}
