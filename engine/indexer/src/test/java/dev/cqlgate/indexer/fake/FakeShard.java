package dev.cqlgate.indexer.fake;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.fake.FakeCore.Version;
import dev.cqlgate.solr.SolrOutages;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.types.DocumentFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * The three replicas of the fake Solr, and their leader. An update is applied on the leader and
 * then on each active follower, and a read goes to any active replica. For one thread at a time.
 */
public final class FakeShard {
  private final List<FakeCore> cores = List.of(new FakeCore(), new FakeCore(), new FakeCore());
  private final Random random;
  private final Clock clock;
  private FakeCore leader = cores.get(0);

  /** Rises with each change of leader. */
  private long term;

  private long recoveredNanos = Long.MIN_VALUE;

  FakeShard(Random random, Clock clock) {
    this.random = random;
    this.clock = clock;
  }

  /** Soft-commits on every active replica. */
  public void commit() {
    activeCores().forEach(FakeCore::commit);
  }

  /** Stops a follower, which misses all updates until {@link #recover}. */
  public void stopFollower() {
    followers().get(random.nextInt(cores.size() - 1)).active = false;
  }

  /**
   * Stops the leader, and elects any other replica. The active ones adopt the new leader's state.
   *
   * @return whether the new leader had been stopped, so that acknowledged updates may be lost
   */
  public boolean failOver() {
    FakeCore elected = followers().get(random.nextInt(cores.size() - 1));
    boolean wasBehind = !elected.active;
    leader.active = false;
    leader = elected;
    elected.active = true;
    followers().stream().filter(core -> core.active).forEach(core -> core.copyFrom(elected));
    term++;
    return wasBehind;
  }

  /** Brings all stopped replicas back, with the leader's state. */
  public void recover() {
    for (FakeCore core : followers()) {
      if (!core.active) {
        core.copyFrom(leader);
        core.active = true;
        recoveredNanos = clock.nanoTime();
      }
    }
  }

  /** Loses every document, as when a core's folder is emptied. */
  public void wipe() {
    cores.forEach(core -> core.copyFrom(new FakeCore()));
  }

  public boolean isDegraded() {
    return activeCores().size() < cores.size();
  }

  /** Returns, for each replica, the hash of each searchable row by its document's id. */
  public List<Map<String, Long>> searchableDocuments() {
    List<Map<String, Long>> replicas = new ArrayList<>();
    for (FakeCore core : cores) {
      Map<String, Long> hashes = new TreeMap<>();
      core.searcher()
          .forEach(
              (id, version) -> {
                if (version.fields() != null
                    && version.fields().get(DocumentFields.HASH) instanceof Long hash) {
                  hashes.put(id, hash);
                }
              });
      replicas.add(hashes);
    }
    return replicas;
  }

  boolean wasDegradedSince(long nanos) {
    return isDegraded() || recoveredNanos >= nanos;
  }

  FakeCore leader() {
    return leader;
  }

  FakeCore anyActiveCore() {
    List<FakeCore> active = activeCores();
    return active.get(random.nextInt(active.size()));
  }

  /**
   * Returns a step that pauses, and then fails if the core has stopped or the leader has changed.
   */
  Runnable stepOn(FakeCore core, Runnable pause) {
    long startTerm = term;
    return () -> {
      pause.run();
      if (!core.active || term != startTerm) {
        throw SolrOutages.of(Reason.UNREACHABLE);
      }
    };
  }

  /** Sends the leader's updates to the active followers, with a pause before each. */
  void replicate(List<Version> updates, Runnable pause) {
    Runnable step = stepOn(leader, pause);
    for (FakeCore follower : followers()) {
      step.run();
      if (follower.active) {
        updates.forEach(follower::apply);
      }
    }
  }

  private List<FakeCore> activeCores() {
    return cores.stream().filter(core -> core.active).toList();
  }

  private List<FakeCore> followers() {
    return cores.stream().filter(core -> !core.equals(leader)).toList();
  }
}
