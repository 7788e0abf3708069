package dev.cqlgate.indexer.transfer;

import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solr.SolrCluster;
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

/** The indexer's requests to one collection. Every method blocks. Thread-safe. */
public final class SolrIndex {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final int PAGE_SIZE = 2000;

  /** A document that stands for no row. {@link RowIndexer} explains it. */
  private static final String FENCE = DocumentFields.PREFIX + "fence";

  private final SolrCluster solr;
  private final String collection;

  /** The state of some documents, searchable or not, and the fence's version just before. */
  record Lookup(Map<String, StoredDocument> byId, long fence) {
    @Nullable StoredDocument of(RowKey key) {
      return byId.get(key.solrId());
    }

    /** Zero where there is no document. */
    long versionOf(RowKey key) {
      return versionOf(key.solrId());
    }

    private long versionOf(String id) {
      StoredDocument document = byId.get(id);
      return document == null ? 0 : document.version();
    }
  }

  /** The first of the searchable documents that match a filter, and the number of them all. */
  public record Listing(List<StoredDocument> documents, long total) {}

  public SolrIndex(SolrCluster solr, String collection) {
    this.solr = solr;
    this.collection = collection;
  }

  /**
   * Shows every write that Solr took before this call. The commit that hides a write from one
   * {@link #glance} shows it to the next, so two in a row that agree have missed nothing.
   */
  Lookup lookUp(Collection<RowKey> keys) {
    List<String> unsure = idsOf(keys);
    Lookup first = glanceAt(unsure);
    Lookup known = new Lookup(new HashMap<>(first.byId()), first.fence());
    while (!unsure.isEmpty()) {
      Lookup next = glanceAt(unsure);
      unsure = unsure.stream().filter(id -> next.versionOf(id) != known.versionOf(id)).toList();
      unsure.forEach(id -> known.byId().compute(id, (same, earlier) -> next.byId().get(id)));
    }
    return known;
  }

  /**
   * May miss recent writes. Solr seeks each id in its update log, and then in one searcher that it
   * keeps for the whole request. A commit meanwhile empties the log into a newer searcher. The
   * fence is safe from that, as it comes first.
   */
  Lookup glance(Collection<RowKey> keys) {
    return glanceAt(idsOf(keys));
  }

  private static List<String> idsOf(Collection<RowKey> keys) {
    return keys.stream().map(RowKey::solrId).toList();
  }

  private Lookup glanceAt(List<String> documentIds) {
    StringJoiner ids = new StringJoiner(",").add(FENCE);
    documentIds.forEach(ids::add);
    ModifiableSolrParams params = new ModifiableSolrParams().set("ids", ids.toString());
    while (true) {
      Map<String, StoredDocument> byId = new HashMap<>();
      listing(ask("/get", params, TIMEOUT)).documents().forEach(each -> byId.put(each.id(), each));
      StoredDocument fence = byId.remove(FENCE);
      if (fence != null) {
        return new Lookup(byId, fence.version());
      }
      // Were "missing" a version, a fence that came and was emptied out again would seem unmoved.
      moveFence();
    }
  }

  long fence() {
    return glance(List.of()).fence();
  }

  void moveFence() {
    UpdateRequest request = new UpdateRequest();
    request.add(new SolrInputDocument(DocumentFields.ID, FENCE));
    send(request);
  }

  /** The versions of those of the documents that their shards' leaders have. */
  Map<String, Long> versionsOnLeaders(Collection<String> ids) {
    ModifiableSolrParams params =
        new ModifiableSolrParams(
            SolrReplicas.onLeaders(SolrParams.of("ids", String.join(",", ids))));
    return listing(ask("/get", params, TIMEOUT)).documents().stream()
        .collect(Collectors.toMap(StoredDocument::id, StoredDocument::version));
  }

  /**
   * Adds documents, each on the condition that its version field states.
   *
   * @param skipConflicts whether to pass over one whose condition fails, or to fail on it
   * @param within when they must be searchable; zero leaves that to Solr's own timer
   */
  void add(List<SolrInputDocument> documents, boolean skipConflicts, Duration within) {
    UpdateRequest request = update(within);
    request.add(documents);
    request.setParam(CommonParams.FAIL_ON_VERSION_CONFLICTS, String.valueOf(!skipConflicts));
    send(request);
  }

  /** Deletes documents, and fails on one that has changed. */
  void delete(List<StoredDocument> documents, Duration within) {
    UpdateRequest request = update(within);
    documents.forEach(document -> request.deleteById(document.id(), document.version()));
    send(request);
  }

  /** Returns once all that Solr has taken is searchable. */
  public void makeSearchable() {
    send(commit(true));
  }

  /** As {@link #makeSearchable}, and leaves nothing for Solr to replay after a crash. */
  public void makeDurable() {
    send(commit(false));
  }

  /** For a caller that does not wait for long. */
  public Listing list(String filter, int limit, Duration timeout) {
    return listing(ask(SolrHandlers.SELECT, select(filter, limit), timeout));
  }

  Listing list(String filter, int limit) {
    return list(filter, limit, TIMEOUT);
  }

  /** Hands over every searchable document that matches, a page at a time. */
  void forEachPage(String filter, Consumer<List<StoredDocument>> pages) {
    ModifiableSolrParams params =
        select(filter, PAGE_SIZE).set(CommonParams.SORT, DocumentFields.ID + " asc");
    String cursor = CursorMarkParams.CURSOR_MARK_START;
    List<StoredDocument> page;
    do {
      params.set(CursorMarkParams.CURSOR_MARK_PARAM, cursor);
      NamedList<Object> reply = ask(SolrHandlers.SELECT, params, TIMEOUT);
      cursor = (String) reply.get(CursorMarkParams.CURSOR_MARK_NEXT);
      page = listing(reply).documents();
      pages.accept(page);
    } while (page.size() == PAGE_SIZE);
  }

  /** The earliest expiry among the searchable documents. */
  public OptionalLong nextExpiry() {
    ModifiableSolrParams params =
        select(expiringBy("*"), 1).set(CommonParams.SORT, DocumentFields.EXPIRY + " asc");
    return listing(ask(SolrHandlers.SELECT, params, TIMEOUT)).documents().stream()
        .mapToLong(StoredDocument::expiry)
        .findFirst();
  }

  /** Hands over the keys of the searchable documents that expire in this second or before. */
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

  private static UpdateRequest update(Duration searchableWithin) {
    UpdateRequest request = new UpdateRequest();
    if (!searchableWithin.isZero()) {
      request.setCommitWithin((int) searchableWithin.toMillis());
    }
    return request;
  }

  private static UpdateRequest commit(boolean soft) {
    UpdateRequest request = new UpdateRequest();
    request.setParam(UpdateParams.COMMIT, "true");
    request.setParam(UpdateParams.SOFT_COMMIT, String.valueOf(soft));
    return request;
  }

  private NamedList<Object> ask(String handler, ModifiableSolrParams params, Duration timeout) {
    params.set(CommonParams.FL, StoredDocument.FIELDS).set(CommonParams.HEADER_ECHO_PARAMS, "none");
    return solr.send(
        new GenericSolrRequest(
            SolrRequest.METHOD.POST,
            handler,
            handler.equals(SolrHandlers.SELECT)
                ? solr.replicas().onFreshReplicas(collection, params)
                : params),
        collection,
        timeout);
  }

  private void send(UpdateRequest request) {
    NamedList<Object> reply = solr.send(request, collection, TIMEOUT);
    // A leader that passes over all its documents sends none on, and counts only itself.
    if ((request.getParams() == null
            || request.getParams().getBool(CommonParams.FAIL_ON_VERSION_CONFLICTS, true))
        && reply.get("responseHeader") instanceof NamedList<?> header
        && header.get(UpdateRequest.REPFACT) instanceof Integer copies) {
      solr.replicas().acknowledged(collection, copies);
    }
  }

  private static Listing listing(NamedList<Object> reply) {
    SolrDocumentList documents = (SolrDocumentList) reply.get("response");
    return new Listing(
        documents.stream().map(StoredDocument::of).toList(), documents.getNumFound());
  }
}
