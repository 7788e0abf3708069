package dev.cqlgate.indexer.fake;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.ReplicaState;
import dev.cqlgate.indexer.fake.FakeCore.Version;
import dev.cqlgate.solr.CollectionLayout;
import dev.cqlgate.solr.IndexClient;
import dev.cqlgate.solr.SolrOutages;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.types.DocumentFields;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.SolrInputDocument;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/**
 * One Solr collection in memory, with versions and their conditions, real-time get, soft commits
 * and lost replies. For one thread at a time.
 */
public final class FakeSolr implements IndexClient, ReplicaState {
  private static final String FENCE_ID = DocumentFields.PREFIX + "fence";

  /** A rule of the indexer that the fake can make ineffective. */
  public enum Safeguard {
    /** Without it, the fence always shows the same version. */
    FENCE,
    /** Without it, updates and deletes are applied whatever version they name. */
    VERSION_CONDITION
  }

  private final Set<Safeguard> disabled;
  private final Random random;
  private final Runnable pause;
  private final FakeShard shard;

  /** Each is given an upcoming update in place of Solr, and may apply it now, later or never. */
  private final Queue<Consumer<Runnable>> lostReplies = new ArrayDeque<>();

  private long lastVersion = 1;
  private volatile boolean refusingCommits;
  private volatile CollectionLayout layout = layoutOf(Integer.MAX_VALUE);
  private volatile CollectionLayout cachedLayout = layout;
  private final AtomicInteger layoutReads = new AtomicInteger();

  /** The callback runs between the steps of a request, where a simulation may switch threads. */
  public FakeSolr(Set<Safeguard> disabled, Random random, Runnable pause, Clock clock) {
    this.disabled = disabled;
    this.random = random;
    this.pause = pause;
    this.shard = new FakeShard(random, clock);
  }

  public FakeShard shard() {
    return shard;
  }

  /** Makes the next update time out. The callback gets a task that applies the update. */
  public void loseNextReply(Consumer<Runnable> fate) {
    lostReplies.add(fate);
  }

  public void refuseCommits(boolean refusing) {
    refusingCommits = refusing;
  }

  /** Reports two shards from now on. Only {@link #readLayout} brings that into the cache. */
  public void splitShard() {
    layout = layoutOf(-1, Integer.MAX_VALUE);
  }

  public int layoutReads() {
    return layoutReads.get();
  }

  /** Returns the leader's version of each sentinel, by its id. */
  public Map<String, Long> sentinelVersions() {
    return shard.leader().allVersions().values().stream()
        .filter(version -> version.id().startsWith(DocumentFields.PREFIX + "sentinel"))
        .collect(Collectors.toMap(Version::id, Version::number));
  }

  @Override
  public NamedList<Object> send(
      SolrRequest<?> request, @Nullable String collection, Duration timeout) {
    pause.run();
    NamedList<Object> reply = new NamedList<>();
    if (request instanceof UpdateRequest update) {
      update(update);
    } else if (request.getPath().equals("/get")) {
      reply.add("response", realTimeGet(request.getParams()));
    } else {
      reply.add("response", select(request.getParams()));
    }
    pause.run();
    return reply;
  }

  private void update(UpdateRequest request) {
    if (request.getParams() != null && request.getParams().getBool("commit", false)) {
      if (refusingCommits) {
        throw SolrOutages.of(Reason.OVERLOADED);
      }
      shard.commit();
    } else if (!lostReplies.isEmpty()) {
      lostReplies.remove().accept(() -> apply(request, () -> {}));
      throw SolrOutages.of(Reason.TIMED_OUT);
    } else if (!apply(request, pause)) {
      throw new SolrRefusedException(409, "version conflict");
    }
  }

  /** Returns false if it stopped at a conflict. The updates before that stay applied. */
  private boolean apply(UpdateRequest request, Runnable replicationPause) {
    // The option to skip conflicts is lost when a request is forwarded to another shard.
    boolean skipConflicts =
        request.getParams() != null
            && !request.getParams().getBool("failOnVersionConflicts", true)
            && random.nextInt(4) > 0;
    FakeCore leader = shard.leader();
    List<Version> applied = new ArrayList<>();
    boolean stopped = false;
    for (Version wanted : conditionalUpdates(request)) {
      if (conditionHolds(wanted.number(), leader.latest(wanted.id()))) {
        Version version = new Version(wanted.id(), ++lastVersion, wanted.fields());
        leader.apply(version);
        applied.add(version);
      } else if (!skipConflicts) {
        stopped = true;
        break;
      }
    }
    shard.replicate(applied, replicationPause);
    return !stopped;
  }

  /** Returns the request's documents and deletes, each with its condition as its number. */
  private static List<Version> conditionalUpdates(UpdateRequest request) {
    List<Version> updates = new ArrayList<>();
    if (request.getDocumentsMap() != null) {
      for (SolrInputDocument input : request.getDocuments()) {
        SolrDocument fields = new SolrDocument();
        input.forEach((name, field) -> fields.setField(name, field.getValue()));
        long condition =
            input.getFieldValue(DocumentFields.VERSION) instanceof Long number ? number : 0;
        updates.add(
            new Version((String) input.getFieldValue(DocumentFields.ID), condition, fields));
      }
    }
    if (request.getDeleteByIdMap() != null) {
      request
          .getDeleteByIdMap()
          .forEach(
              (id, options) ->
                  updates.add(new Version(id, (Long) options.get(UpdateRequest.VER), null)));
    }
    return updates;
  }

  /** Zero is no condition, and a negative number means that the document must not exist. */
  private boolean conditionHolds(long condition, @Nullable Version current) {
    boolean exists = current != null && current.fields() != null;
    return condition == 0
        || disabled.contains(Safeguard.VERSION_CONDITION)
        || (condition < 0 ? !exists : exists && current.number() == condition);
  }

  /**
   * As in Solr, each id is sought in the update log, and then in a searcher that the request opens
   * at its first miss and keeps. So a commit between two ids can hide an update.
   */
  private SolrDocumentList realTimeGet(SolrParams params) {
    FakeCore core =
        params.get("shards.preference") == null ? shard.anyActiveCore() : shard.leader();
    Runnable step = shard.stepOn(core, pause);
    Map<String, Version> searcher = null;
    SolrDocumentList documents = new SolrDocumentList();
    for (String id : params.get("ids").split(",", -1)) {
      if (searcher != null) {
        step.run();
      }
      Version version = core.inUpdateLog(id);
      if (version == null) {
        searcher = searcher == null ? core.searcher() : searcher;
        version = searcher.get(id);
      }
      if (version != null && version.fields() != null) {
        documents.add(toReply(version));
      }
    }
    return documents;
  }

  private SolrDocumentList select(SolrParams params) {
    Predicate<SolrDocument> filter = FakeFilters.parse(params.get("fq"));
    List<Version> matches =
        shard.anyActiveCore().searcher().values().stream()
            .filter(version -> version.fields() != null && filter.test(version.fields()))
            .toList();
    SolrDocumentList documents = new SolrDocumentList();
    documents.setNumFound(matches.size());
    matches.stream().limit(params.getInt("rows")).map(this::toReply).forEach(documents::add);
    return documents;
  }

  private SolrDocument toReply(Version version) {
    SolrDocument document = new SolrDocument();
    version.fields().forEach(document::setField);
    boolean frozen = version.id().equals(FENCE_ID) && disabled.contains(Safeguard.FENCE);
    document.setField(DocumentFields.VERSION, frozen ? 1L : version.number());
    return document;
  }

  private static CollectionLayout layoutOf(int... lastHashes) {
    List<CollectionLayout.Shard> shards = new ArrayList<>();
    int firstHash = Integer.MIN_VALUE;
    for (int lastHash : lastHashes) {
      CollectionLayout.Replica leader =
          new CollectionLayout.Replica("core" + shards.size(), "", "NRT", true, true, true);
      shards.add(new CollectionLayout.Shard(firstHash, lastHash, List.of(leader)));
      firstHash = lastHash + 1;
    }
    return new CollectionLayout(shards);
  }

  @Override
  public Optional<CollectionLayout> cachedLayout(String collection) {
    return Optional.of(cachedLayout);
  }

  @Override
  public CollectionLayout readLayout(String collection) {
    layoutReads.incrementAndGet();
    cachedLayout = layout;
    return layout;
  }

  @Override
  public boolean wasDegradedSince(String collection, long nanos) {
    return shard.wasDegradedSince(nanos);
  }

  @Override
  public long nodeStateChanges() {
    return 0;
  }

  @Override
  public SolrParams preferFreshReplicas(String collection, SolrParams query) {
    return query;
  }

  @Override
  public void recordReplicationFactor(String collection, int copies) {}
}
