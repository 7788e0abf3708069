package dev.cqlgate.indexer.reread;

import com.datastax.oss.driver.api.core.metadata.NodeState;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.ReplicaState;
import dev.cqlgate.indexer.journal.TableJournal;
import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.indexer.queue.MarkLog;
import dev.cqlgate.indexer.queue.Watermarks;
import dev.cqlgate.indexer.work.TaskGroup;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Keeps one table's rereads in the journal, and processes each when it is due. */
@ThreadSafe
public final class RereadScheduler implements Rereads {
  /**
   * Each mark is reread after each of these delays in turn. A write can land late within
   * Cassandra's timeout, or with a hint, or after a node has restarted.
   */
  private static final List<Duration> DELAYS =
      List.of(Duration.ofSeconds(3), Duration.ofSeconds(30), Duration.ofMinutes(5));

  private static final Duration REPLICA_DELAY = Duration.ofSeconds(5);

  private final List<RereadQueue> delayed = new ArrayList<>();
  private final RereadQueue awaitingCassandra;
  private final RereadQueue awaitingSolr;

  /** Opens the logs, and adds a task for each to the group. */
  public RereadScheduler(
      TableJournal journal,
      Supplier<Map<UUID, NodeState>> nodeStates,
      ReplicaState solrReplicas,
      Supplier<List<String>> collections,
      TaskGroup tasks,
      Clock clock) {
    for (int i = 0; i < DELAYS.size(); i++) {
      MarkLog log = new MarkLog(journal, "doubts" + (i + 1), clock);
      delayed.add(new RereadQueue(log, DELAYS.get(i), Watermarks.NONE, tasks, clock));
    }
    MarkLog cassandraLog = new MarkLog(journal, "replicas", clock);
    Watermarks cassandra = new CassandraReplicaWatermarks(nodeStates, cassandraLog::end, clock);
    awaitingCassandra = new RereadQueue(cassandraLog, REPLICA_DELAY, cassandra, tasks, clock);
    MarkLog solrLog = new MarkLog(journal, "solr", clock);
    Watermarks solr = new SolrReplicaWatermarks(solrReplicas, collections, solrLog::end, clock);
    awaitingSolr = new RereadQueue(solrLog, REPLICA_DELAY, solr, tasks, clock);
  }

  /** Sets what processes the marks that are due. Call it before the tasks start. */
  public void consumeWith(Consumer<List<Mark>> handler) {
    int last = delayed.size() - 1;
    for (int i = 0; i < last; i++) {
      delayed.get(i).consumeWith(handler.andThen(delayed.get(i + 1)::add));
    }
    delayed.get(last).consumeWith(handler);
    awaitingCassandra.consumeWith(handler);
    awaitingSolr.consumeWith(handler);
  }

  @Override
  public void scheduleReread(List<Mark> marks) {
    delayed.get(0).add(marks);
  }

  @Override
  public void scheduleRereadFromAllReplicas(List<Mark> marks) {
    awaitingCassandra.add(marks);
  }

  @Override
  public void scheduleRereadAfterSolrRecovery(List<Mark> marks) {
    awaitingSolr.add(marks);
  }

  /** Returns the number of marks that wait. Takes no lock. */
  public long waiting() {
    // Counted in the order in which marks move between the queues, so that none is missed.
    return delayed.stream().mapToLong(RereadQueue::waiting).sum()
        + awaitingCassandra.waiting()
        + awaitingSolr.waiting();
  }
}
