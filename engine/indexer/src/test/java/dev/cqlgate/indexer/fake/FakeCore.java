package dev.cqlgate.indexer.fake;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.solr.common.SolrDocument;
import org.jspecify.annotations.Nullable;

/** One replica of the fake Solr: an update log, in front of a searcher that a commit replaces. */
final class FakeCore {
  /** One version of a document. Its fields are null if it is a delete. */
  record Version(String id, long number, @Nullable SolrDocument fields) {}

  private final Map<String, Version> updateLog = new HashMap<>();

  /** Never changed once it is in use, so a request can keep it. It holds deletes too. */
  private Map<String, Version> searcher = new TreeMap<>();

  boolean active = true;

  /** Ignores an update that a newer one has overtaken, as a follower does. */
  void apply(Version update) {
    Version current = latest(update.id());
    if (current == null || current.number() < update.number()) {
      updateLog.put(update.id(), update);
    }
  }

  void commit() {
    searcher = allVersions();
    updateLog.clear();
  }

  /** Replaces everything with the leader's documents, as a recovery does. */
  void copyFrom(FakeCore leader) {
    searcher = leader.searcher;
    updateLog.clear();
    updateLog.putAll(leader.updateLog);
  }

  @Nullable Version inUpdateLog(String id) {
    return updateLog.get(id);
  }

  @Nullable Version latest(String id) {
    return updateLog.getOrDefault(id, searcher.get(id));
  }

  Map<String, Version> searcher() {
    return searcher;
  }

  Map<String, Version> allVersions() {
    Map<String, Version> all = new TreeMap<>(searcher);
    all.putAll(updateLog);
    return all;
  }
}
