package dev.cqlgate.indexer.documents;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solr.IndexClient;
import dev.cqlgate.solr.SolrReplicas;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.request.GenericSolrRequest;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.SolrInputDocument;
import org.apache.solr.common.params.CommonParams;
import org.apache.solr.common.params.CursorMarkParams;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.ShardParams;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.params.UpdateParams;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/** The indexer's requests to one collection. Every method blocks. */
@ThreadSafe
public final class SolrIndex {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final int PAGE_SIZE = 2000;

  /**
   * The id of the fence, a document that belongs to no row. {@code RowIndexer} explains its use.
   */
  private static final String FENCE_ID = DocumentFields.PREFIX + "fence";

  private final IndexClient solr;
  private final ReplicaState replicas;
  private final String collection;

  /** Some documents, searchable or not, and the version that the fence had just before. */
  public record GetResult(Map<String, StoredDocument> byId, long fenceVersion) {
    public @Nullable StoredDocument of(RowKey key) {
      return byId.get(key.solrId());
    }

    /** Returns zero if there is no document. */
    public long versionOf(RowKey key) {
      return versionOf(key.solrId());
    }

    private long versionOf(String id) {
      StoredDocument document = byId.get(id);
      return document == null ? 0 : document.version();
    }
  }

  /** The first searchable documents that match a filter, and the number of all matches. */
  public record Listing(List<StoredDocument> documents, long total) {}

  public SolrIndex(IndexClient solr, ReplicaState replicas, String collection) {
    this.replicas = replicas;
    this.solr = solr;
    this.collection = collection;
  }

  /**
   * Gets documents, and misses no update that Solr acknowledged before this call. It repeats {@link
   * #realTimeGet} until two replies in a row agree: a commit that hides an update from one request
   * shows it to the next.
   */
  public GetResult stableRealTimeGet(Collection<RowKey> keys) {
    List<String> unconfirmed = idsOf(keys);
    GetResult first = getByIds(unconfirmed);
    GetResult known = new GetResult(new HashMap<>(first.byId()), first.fenceVersion());
    while (!unconfirmed.isEmpty()) {
      GetResult next = getByIds(unconfirmed);
      unconfirmed =
          unconfirmed.stream().filter(id -> next.versionOf(id) != known.versionOf(id)).toList();
      unconfirmed.forEach(id -> known.byId().compute(id, (same, earlier) -> next.byId().get(id)));
    }
    return known;
  }

  /**
   * Gets documents with one request, which may miss recent updates. Solr looks for each id in its
   * update log, and then in a searcher that it keeps for the whole request. A commit during the
   * request moves the log's documents to a newer searcher. The fence is never missed, since it is
   * the first id.
   */
  public GetResult realTimeGet(Collection<RowKey> keys) {
    return getByIds(idsOf(keys));
  }

  private static List<String> idsOf(Collection<RowKey> keys) {
    return keys.stream().map(RowKey::solrId).toList();
  }

  private GetResult getByIds(List<String> documentIds) {
    StringJoiner ids = new StringJoiner(",").add(FENCE_ID);
    documentIds.forEach(ids::add);
    ModifiableSolrParams params = new ModifiableSolrParams().set("ids", ids.toString());
    while (true) {
      Map<String, StoredDocument> byId = new HashMap<>();
      listing(query("/get", params, TIMEOUT))
          .documents()
          .forEach(each -> byId.put(each.id(), each));
      StoredDocument fence = byId.remove(FENCE_ID);
      if (fence != null) {
        return new GetResult(byId, fence.version());
      }
      // Create the fence. If "missing" counted as a version, a fence that was created and then
      // lost again would seem not to have moved.
      moveFence();
    }
  }

  public long fenceVersion() {
    return realTimeGet(List.of()).fenceVersion();
  }

  public void moveFence() {
    UpdateRequest request = new UpdateRequest();
    request.add(new SolrInputDocument(DocumentFields.ID, FENCE_ID));
    send(request);
  }

  /** Returns the versions that the shard leaders have of these documents. */
  public Map<String, Long> versionsOnLeaders(Collection<String> ids) {
    ModifiableSolrParams params =
        new ModifiableSolrParams(
            SolrReplicas.preferLeaders(SolrParams.of("ids", String.join(",", ids))));
    return listing(query("/get", params, TIMEOUT)).documents().stream()
        .collect(Collectors.toMap(StoredDocument::id, StoredDocument::version));
  }

  /**
   * Adds documents, each on the condition that its version field states.
   *
   * @param skipConflicts whether to skip a document whose condition fails, or to fail the request
   * @param commitWithin when they must be searchable; zero leaves that to Solr's auto-commit
   */
  public void add(List<SolrInputDocument> documents, boolean skipConflicts, Duration commitWithin) {
    UpdateRequest request = update(commitWithin);
    request.add(documents);
    request.setParam(CommonParams.FAIL_ON_VERSION_CONFLICTS, String.valueOf(!skipConflicts));
    send(request);
  }

  /** Deletes documents, and fails on one whose version has changed. */
  public void delete(List<StoredDocument> documents, Duration commitWithin) {
    UpdateRequest request = update(commitWithin);
    documents.forEach(document -> request.deleteById(document.id(), document.version()));
    send(request);
  }

  /** Soft-commits, and returns once every acknowledged update is searchable. */
  public void makeSearchable() {
    send(commit(true));
  }

  /** Hard-commits: as {@link #makeSearchable}, and Solr has no log to replay after a crash. */
  public void makeDurable() {
    send(commit(false));
  }

  /** As {@link #list(String, int)}, with a timeout of the caller's. */
  public Listing list(String filter, int limit, Duration timeout) {
    return listing(query(SolrHandlers.SELECT, select(filter, limit), timeout));
  }

  public Listing list(String filter, int limit) {
    return list(filter, limit, TIMEOUT);
  }

  /** Passes on every searchable document that matches, a page at a time. */
  public void forEachPage(String filter, Consumer<List<StoredDocument>> pages) {
    ModifiableSolrParams params =
        select(filter, PAGE_SIZE).set(CommonParams.SORT, DocumentFields.ID + " asc");
    String cursor = CursorMarkParams.CURSOR_MARK_START;
    List<StoredDocument> page;
    do {
      params.set(CursorMarkParams.CURSOR_MARK_PARAM, cursor);
      NamedList<Object> reply = query(SolrHandlers.SELECT, params, TIMEOUT);
      cursor = (String) reply.get(CursorMarkParams.CURSOR_MARK_NEXT);
      page = listing(reply).documents();
      pages.accept(page);
    } while (page.size() == PAGE_SIZE);
  }

  /** Returns the earliest expiry among the searchable documents, in epoch seconds. */
  public OptionalLong nextExpiry() {
    ModifiableSolrParams params =
        select(expiringBy("*"), 1).set(CommonParams.SORT, DocumentFields.EXPIRY + " asc");
    return listing(query(SolrHandlers.SELECT, params, TIMEOUT)).documents().stream()
        .mapToLong(StoredDocument::expiry)
        .findFirst();
  }

  /** Passes on the keys of the searchable documents that expire in this second or earlier. */
  public void forEachExpired(long second, Consumer<List<RowKey>> pages) {
    forEachPage(
        expiringBy(Long.toString(second)),
        page -> pages.accept(page.stream().map(StoredDocument::key).toList()));
  }

  private static String expiringBy(String second) {
    return "{!cache=false}" + DocumentFields.EXPIRY + ":[0 TO " + second + "]";
  }

  private static ModifiableSolrParams select(String filter, int limit) {
    return new ModifiableSolrParams()
        .set(CommonParams.Q, "{!cache=false}*:*")
        .set(CommonParams.FQ, filter)
        .set(CommonParams.ROWS, limit)
        .set(ShardParams.DISTRIB_SINGLE_PASS, true);
  }

  private static UpdateRequest update(Duration commitWithin) {
    UpdateRequest request = new UpdateRequest();
    if (!commitWithin.isZero()) {
      request.setCommitWithin((int) commitWithin.toMillis());
    }
    return request;
  }

  private static UpdateRequest commit(boolean soft) {
    UpdateRequest request = new UpdateRequest();
    request.setParam(UpdateParams.COMMIT, "true");
    request.setParam(UpdateParams.SOFT_COMMIT, String.valueOf(soft));
    return request;
  }

  private NamedList<Object> query(String handler, ModifiableSolrParams params, Duration timeout) {
    params.set(CommonParams.FL, StoredDocument.FIELDS).set(CommonParams.HEADER_ECHO_PARAMS, "none");
    return solr.send(
        new GenericSolrRequest(
            SolrRequest.METHOD.POST,
            handler,
            handler.equals(SolrHandlers.SELECT)
                ? replicas.preferFreshReplicas(collection, params)
                : params),
        collection,
        timeout);
  }

  private void send(UpdateRequest request) {
    NamedList<Object> reply = solr.send(request, collection, TIMEOUT);
    // The count is unreliable if conflicts are skipped: a leader that skips every document
    // replicates nothing, and counts only itself.
    if ((request.getParams() == null
            || request.getParams().getBool(CommonParams.FAIL_ON_VERSION_CONFLICTS, true))
        && reply.get("responseHeader") instanceof NamedList<?> header
        && header.get(UpdateRequest.REPFACT) instanceof Integer copies) {
      replicas.recordReplicationFactor(collection, copies);
    }
  }

  private static Listing listing(NamedList<Object> reply) {
    SolrDocumentList documents = (SolrDocumentList) reply.get("response");
    return new Listing(
        documents.stream().map(StoredDocument::of).toList(), documents.getNumFound());
  }
}
