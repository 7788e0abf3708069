package dev.cqlgate.solr;

import static dev.cqlgate.solr.ReplyParser.map;

import com.google.errorprone.annotations.ThreadSafe;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.apache.solr.client.solrj.SolrRequest.METHOD;
import org.apache.solr.client.solrj.request.GenericSolrRequest;
import org.apache.solr.client.solrj.request.QueryRequest;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;

/**
 * Solr's collections, config sets and aliases. Every method blocks, is safe to repeat, and fails as
 * {@link SolrCluster#send} does.
 */
@ThreadSafe
public final class SolrAdmin {
  /** The status of a collection that Solr will neither finish nor create again. */
  public static final int PARTLY_CREATED = 409;

  private static final String COLLECTIONS = "/admin/collections";
  private static final String CONFIG_SETS = "/admin/configs";
  private static final Duration SHORT_TIMEOUT = Duration.ofSeconds(20);

  private static final Duration TASK_POLL_INTERVAL = Duration.ofMillis(200);

  /** For work on every replica. Solr itself gives up after three minutes. */
  private static final Duration LONG_TIMEOUT = Duration.ofMinutes(3);

  private final SolrCluster solr;

  public SolrAdmin(SolrCluster solr) {
    this.solr = solr;
  }

  public void uploadConfigSet(String name, byte[] zip) {
    GenericSolrRequest upload =
        new GenericSolrRequest(
            METHOD.POST, CONFIG_SETS, params("UPLOAD", "name", name, "overwrite", "true"));
    solr.send(upload.withContent(zip, "application/octet-stream"), null, SHORT_TIMEOUT);
  }

  /** Solr refuses this while a collection uses the config set. */
  public void deleteConfigSet(String name) {
    call(CONFIG_SETS, SHORT_TIMEOUT, "DELETE", "name", name);
  }

  /**
   * Returns once every shard has a leader, also where an earlier call began the work.
   *
   * @throws SolrRefusedException with {@link #PARTLY_CREATED} if an earlier call failed midway
   */
  public void createCollection(String name, String configSet, int shards, int replicas) {
    ModifiableSolrParams create =
        params("CREATE", "name", name, "collection.configName", configSet)
            .set("numShards", shards)
            .set("replicationFactor", replicas);
    try {
      call(COLLECTIONS, LONG_TIMEOUT, create);
    } catch (SolrRefusedException refusal) {
      String message = String.valueOf(refusal.getMessage());
      if (message.contains("Underlying core creation failed") && succeedsAsTask(create)) {
        return;
      }
      if (!message.contains("already exists")) {
        throw refusal;
      }
      // Solr runs one command at a time for a collection, so the earlier one is over by now.
      if (!layout(name).hasEveryLeader()) {
        throw new SolrRefusedException(
            PARTLY_CREATED, "The collection " + name + " was left half made.");
      }
    }
  }

  /**
   * Runs a command again as an asynchronous task, because only a task's status tells why Solr could
   * not load a core. That reason is thrown. The status is polled, since Solr offers no event.
   */
  private boolean succeedsAsTask(ModifiableSolrParams command) {
    String task = "cqlgate-" + UUID.randomUUID();
    call(COLLECTIONS, SHORT_TIMEOUT, new ModifiableSolrParams(command).set("async", task));
    Deadline deadline = solr.deadlineAfter(LONG_TIMEOUT);
    try {
      Object state;
      do {
        LockSupport.parkNanos(TASK_POLL_INTERVAL.toNanos());
        state =
            map(call(COLLECTIONS, SHORT_TIMEOUT, "REQUESTSTATUS", "requestid", task).get("status"))
                .get("state");
      } while (("submitted".equals(state) || "running".equals(state)) && !deadline.hasPassed());
      return "completed".equals(state);
    } finally {
      call(COLLECTIONS, SHORT_TIMEOUT, "DELETESTATUS", "requestid", task);
    }
  }

  public void deleteCollection(String name) {
    call(COLLECTIONS, LONG_TIMEOUT, "DELETE", "name", name);
  }

  /** If Solr cannot load the files, the cores run on with the old ones until they restart. */
  public void switchConfigSet(String collection, String configSet) {
    call(
        COLLECTIONS,
        LONG_TIMEOUT,
        "MODIFYCOLLECTION",
        "collection",
        collection,
        "collection.configName",
        configSet);
    // MODIFYCOLLECTION reloads too, but a node that has not yet seen the change loads the old
    // files.
    call(COLLECTIONS, LONG_TIMEOUT, "RELOAD", "name", collection);
  }

  /** Like every request to a collection, this waits while the collection is being created. */
  public long countDocuments(String collection) {
    QueryRequest count =
        new QueryRequest(new ModifiableSolrParams().set("q", "*:*").set("rows", 0));
    return ((SolrDocumentList) solr.send(count, collection, LONG_TIMEOUT).get("response"))
        .getNumFound();
  }

  public void pointAlias(String alias, String collection) {
    call(COLLECTIONS, SHORT_TIMEOUT, "CREATEALIAS", "name", alias, "collections", collection);
  }

  public void deleteAlias(String alias) {
    call(COLLECTIONS, SHORT_TIMEOUT, "DELETEALIAS", "name", alias);
  }

  public SolrInventory inventory() {
    Map<String, Object> cluster =
        map(call(COLLECTIONS, SHORT_TIMEOUT, "CLUSTERSTATUS").get("cluster"));
    Map<String, String> collections = new HashMap<>();
    map(cluster.get("collections"))
        .forEach(
            (name, state) -> collections.put(name, String.valueOf(map(state).get("configName"))));
    Map<String, CollectionLayout> layouts = new HashMap<>();
    map(cluster.get("collections"))
        .forEach(
            (name, state) ->
                layouts.put(name, CollectionLayout.of(map(state), liveNodes(cluster))));
    solr.replicas().updateAll(layouts);
    Map<String, String> aliases = new HashMap<>();
    map(cluster.get("aliases")).forEach((name, target) -> aliases.put(name, target.toString()));
    Set<String> configSets = new HashSet<>();
    if (call(CONFIG_SETS, SHORT_TIMEOUT, "LIST").get("configSets") instanceof List<?> names) {
      names.forEach(name -> configSets.add(name.toString()));
    }
    return new SolrInventory(collections, layouts, aliases, configSets, liveNodes(cluster).size());
  }

  /** Reads a collection's layout now. */
  public CollectionLayout layout(String collection) {
    Map<String, Object> cluster =
        map(
            call(COLLECTIONS, SHORT_TIMEOUT, "CLUSTERSTATUS", "collection", collection)
                .get("cluster"));
    CollectionLayout layout =
        CollectionLayout.of(
            map(map(cluster.get("collections")).get(collection)), liveNodes(cluster));
    solr.replicas().update(collection, layout);
    return layout;
  }

  /** The cores of these collections that ZooKeeper lists, and their live nodes no longer have. */
  public Set<String> lostCores(Set<String> collections, SolrInventory inventory) {
    List<CollectionLayout.Replica> replicas =
        inventory.layouts().entrySet().stream()
            .filter(each -> collections.contains(each.getKey()))
            .flatMap(each -> each.getValue().replicas())
            .filter(CollectionLayout.Replica::takesUpdates)
            .toList();
    return replicas.isEmpty() ? Set.of() : solr.lostCores(replicas, inventory.liveNodes());
  }

  private static Collection<?> liveNodes(Map<String, Object> cluster) {
    return cluster.get("live_nodes") instanceof Collection<?> names ? names : List.of();
  }

  private NamedList<Object> call(String path, Duration timeout, String action, String... pairs) {
    return call(path, timeout, params(action, pairs));
  }

  private NamedList<Object> call(String path, Duration timeout, SolrParams params) {
    return solr.send(new GenericSolrRequest(METHOD.GET, path, params), null, timeout);
  }

  private static ModifiableSolrParams params(String action, String... pairs) {
    ModifiableSolrParams params = new ModifiableSolrParams().set("action", action);
    for (int name = 0; name < pairs.length; name += 2) {
      params.set(pairs[name], pairs[name + 1]);
    }
    return params;
  }
}
