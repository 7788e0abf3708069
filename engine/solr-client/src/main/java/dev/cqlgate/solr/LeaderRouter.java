package dev.cqlgate.solr;

import com.google.errorprone.annotations.ThreadSafe;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.SolrInputDocument;
import org.apache.solr.common.cloud.CompositeIdRouter;
import org.apache.solr.common.params.ShardParams;
import org.jspecify.annotations.Nullable;

/**
 * Splits an update by the leaders of its documents' shards, which saves Solr from forwarding them.
 *
 * <p>A leader is used only if it is active, and its node is one of the configured ones and is up.
 * Any other address in ZooKeeper may be unreachable from here, and must not get the login.
 *
 * <p>A stale layout misplaces nothing: every core forwards the documents that are not its own.
 */
@ThreadSafe
final class LeaderRouter {
  private static final CompositeIdRouter HASHES = new CompositeIdRouter();

  /** The core that leads a shard, and its node. */
  record Leader(SolrNode node, String core) {}

  /**
   * Some of an update's documents and deletes, in their original order.
   *
   * @param leader empty if they may go to any node
   */
  record Part(Optional<Leader> leader, UpdateRequest update) {}

  private final List<SolrNode> nodes;
  private final String idField;

  LeaderRouter(List<SolrNode> nodes, String idField) {
    this.nodes = nodes;
    this.idField = idField;
  }

  /** Gives one part for each leader in use, and at most one for all other shards together. */
  List<Part> split(UpdateRequest update, CollectionLayout layout) {
    if (!isSplittable(update)) {
      return List.of(new Part(Optional.empty(), update));
    }
    List<CollectionLayout.Shard> shards = layout.shards();
    List<Optional<Leader>> leaders = shards.stream().map(this::leaderOf).toList();
    Map<Optional<Leader>, UpdateRequest> parts = new LinkedHashMap<>();
    Function<@Nullable Object, UpdateRequest> partOf =
        id -> {
          int shard = id == null ? -1 : indexOfShard(shards, id.toString());
          return parts.computeIfAbsent(
              shard < 0 ? Optional.empty() : leaders.get(shard), leader -> emptyCopy(update));
        };
    for (SolrInputDocument document : documents(update).keySet()) {
      partOf.apply(document.getFieldValue(idField)).add(document);
    }
    deletes(update)
        .forEach(
            (id, options) ->
                partOf
                    .apply(id)
                    .deleteById(
                        id, options == null ? null : (Long) options.get(UpdateRequest.VER)));
    return parts.entrySet().stream().map(part -> new Part(part.getKey(), part.getValue())).toList();
  }

  /**
   * Whether the update has only plain adds and deletes, which Solr routes by their ids. A commit or
   * a delete by query must follow all of them, so an update with either stays whole.
   */
  private static boolean isSplittable(UpdateRequest update) {
    return !(documents(update).isEmpty() && deletes(update).isEmpty())
        && update.getAction() == null
        && update.getDeleteQuery() == null
        && update.getDocIterator() == null
        && (update.getParams() == null || update.getParams().get(ShardParams._ROUTE_) == null)
        && documents(update).values().stream().allMatch(Objects::isNull)
        && deletes(update).values().stream()
            .noneMatch(options -> options != null && options.containsKey(ShardParams._ROUTE_));
  }

  private Optional<Leader> leaderOf(CollectionLayout.Shard shard) {
    return shard.replicas().stream()
        .filter(replica -> replica.leader() && replica.active())
        .findFirst()
        .flatMap(
            replica -> nodeAt(replica.baseUrl()).map(node -> new Leader(node, replica.core())));
  }

  private Optional<SolrNode> nodeAt(String baseUrl) {
    try {
      URI url = new URI(baseUrl);
      return nodes.stream().filter(node -> node.isUp() && node.endpoint().isAt(url)).findFirst();
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  /** Gives -1 if no shard has the id's hash, as while the collection is being created. */
  private static int indexOfShard(List<CollectionLayout.Shard> shards, String id) {
    int hash = HASHES.sliceHash(id, null, null, null);
    for (int index = 0; index < shards.size(); index++) {
      if (shards.get(index).firstHash() <= hash && hash <= shards.get(index).lastHash()) {
        return index;
      }
    }
    return -1;
  }

  private static UpdateRequest emptyCopy(UpdateRequest update) {
    UpdateRequest copy = new UpdateRequest(update.getPath());
    copy.setParams(update.getParams());
    copy.setCommitWithin(update.getCommitWithin());
    return copy;
  }

  private static Map<SolrInputDocument, Map<String, Object>> documents(UpdateRequest update) {
    return Objects.requireNonNullElse(update.getDocumentsMap(), Map.of());
  }

  private static Map<String, Map<String, Object>> deletes(UpdateRequest update) {
    return Objects.requireNonNullElse(update.getDeleteByIdMap(), Map.of());
  }
}
