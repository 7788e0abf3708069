package dev.cqlgate.indexer.transfer;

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
 * Reveals that a shard has lost documents. Every method blocks.
 *
 * <p>Each shard has a <em>sentinel</em>, a document of no row, which is written again after other
 * writes. Cassandra holds its last version. A shard that was emptied, restored from a backup, or
 * taken over by a replica that was behind, lacks the sentinel or has an older one.
 */
public final class Sentinels {
  private static final String PREFIX = DocumentFields.PREFIX + "sentinel";
  private static final long MUST_NOT_EXIST = -1;
  private static final int CONFLICT = 409;

  private final SolrIndex index;
  private final String collection;
  private final ScanTable records;
  private final Map<String, Long> recorded = new HashMap<>();
  private final Map<String, Long> found;

  /** Reads the records, and then the sentinels, which may only have become newer meanwhile. */
  public Sentinels(RowIndexer copier, CollectionLayout layout, ScanTable records) {
    this.index = copier.index();
    this.collection = copier.generation().collection();
    this.records = records;
    for (CollectionLayout.Shard shard : layout.shards()) {
      String id = idIn(shard);
      recorded.put(id, records.sentinelVersion(collection, id));
    }
    this.found = index.versionsOnLeaders(recorded.keySet());
  }

  public boolean showLoss() {
    return recorded.entrySet().stream()
        .anyMatch(each -> found.getOrDefault(each.getKey(), 0L) < each.getValue());
  }

  /** Whether a shard has no sentinel on record yet. */
  public boolean areIncomplete() {
    return recorded.containsValue(0L);
  }

  /**
   * Writes the sentinels again, and records them. This hides a loss, so note that first.
   *
   * @return false if one had changed since it was read
   */
  public boolean renew() {
    List<SolrInputDocument> documents = new ArrayList<>();
    for (String id : recorded.keySet()) {
      SolrInputDocument document = new SolrInputDocument(DocumentFields.ID, id);
      document.setField(DocumentFields.VERSION, found.getOrDefault(id, MUST_NOT_EXIST));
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
        .forEach((id, version) -> records.recordSentinel(collection, id, version));
    return true;
  }

  /** The first of the numbered ids that Solr routes to the shard. */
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
