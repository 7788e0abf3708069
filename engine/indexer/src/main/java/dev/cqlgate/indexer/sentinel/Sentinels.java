package dev.cqlgate.indexer.sentinel;

import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.solr.CollectionLayout;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.types.DocumentFields;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.solr.common.SolrInputDocument;
import org.apache.solr.common.util.Hash;

/**
 * The sentinels of one collection at one moment. Confined to the task that reads them.
 *
 * <p>Each shard has a <em>sentinel</em>, a document that belongs to no row and is rewritten after
 * other updates. Cassandra holds its last version. A shard that was emptied, restored from a
 * backup, or taken over by a replica that was behind, lacks the sentinel or has an older one.
 */
final class Sentinels {
  private static final String PREFIX = DocumentFields.PREFIX + "sentinel";
  private static final long MUST_NOT_EXIST = -1;
  private static final int CONFLICT = 409;

  private final SolrIndex index;
  private final String collection;
  private final SentinelVersions versions;
  private final Map<String, Long> recorded = new HashMap<>();
  private final Map<String, Long> inSolr;

  /**
   * Reads the recorded versions first, since the sentinels in Solr can only become newer meanwhile.
   */
  Sentinels(
      SolrIndex index, String collection, CollectionLayout layout, SentinelVersions versions) {
    this.index = index;
    this.collection = collection;
    this.versions = versions;
    for (CollectionLayout.Shard shard : layout.shards()) {
      String id = idIn(shard);
      recorded.put(id, versions.read(collection, id));
    }
    this.inSolr = index.versionsOnLeaders(recorded.keySet());
  }

  boolean showLoss() {
    return recorded.entrySet().stream()
        .anyMatch(each -> inSolr.getOrDefault(each.getKey(), 0L) < each.getValue());
  }

  /** Whether some shard has no recorded sentinel yet. */
  boolean areIncomplete() {
    return recorded.containsValue(0L);
  }

  /**
   * Rewrites the sentinels, and records their versions. This hides a loss, so act on that first.
   *
   * @return false if one had changed since it was read
   */
  boolean renew() {
    List<SolrInputDocument> documents = new ArrayList<>();
    for (String id : recorded.keySet()) {
      SolrInputDocument document = new SolrInputDocument(DocumentFields.ID, id);
      document.setField(DocumentFields.VERSION, inSolr.getOrDefault(id, MUST_NOT_EXIST));
      documents.add(document);
    }
    try {
      index.add(documents, false, Duration.ZERO);
    } catch (SolrRefusedException e) {
      if (e.status() != CONFLICT) {
        throw e;
      }
      return false;
    }
    index
        .versionsOnLeaders(recorded.keySet())
        .forEach((id, version) -> versions.write(collection, id, version));
    return true;
  }

  /** Returns the first of the numbered ids that Solr routes to the shard. */
  private static String idIn(CollectionLayout.Shard shard) {
    return IntStream.iterate(0, number -> number + 1)
        .mapToObj(number -> PREFIX + number)
        .filter(
            id -> {
              int hash = Hash.murmurhash3_x86_32(id, 0, id.length(), 0);
              return shard.firstHash() <= hash && hash <= shard.lastHash();
            })
        .findFirst()
        .orElseThrow();
  }
}
