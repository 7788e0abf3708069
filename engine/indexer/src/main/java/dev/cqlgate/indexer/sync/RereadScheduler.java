package dev.cqlgate.indexer.sync;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.metadata.NodeState;
import dev.cqlgate.indexer.journal.TableJournal;
import dev.cqlgate.indexer.transfer.RowIndexer;
import dev.cqlgate.indexer.work.RetryingTask;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** The marks of one table whose rows have been read, but must be read again. Thread-safe. */
final class RereadScheduler {
  /**
   * A write lands late within Cassandra's timeout, or with a hint, or when a node has restarted.
   */
  private static final List<Duration> DOUBT_DELAYS =
      List.of(Duration.ofSeconds(3), Duration.ofSeconds(30), Duration.ofMinutes(5));

  private static final Duration REPLICA_DELAY = Duration.ofSeconds(5);

  private final List<DelayLine> doubts = new ArrayList<>();
  private final DelayLine replicas;
  private final DelayLine solrReplicas;

  RereadScheduler(
      TableJournal journal,
      RowIndexer.Backends backends,
      Supplier<List<String>> collections,
      Consumer<List<Mark>> work,
      Function<RetryingTask.Step, RetryingTask> chores) {
    for (Duration delay : DOUBT_DELAYS) {
      int next = doubts.size() + 1;
      Consumer<List<Mark>> workAndPassOn =
          marks -> {
            work.accept(marks);
            if (next < DOUBT_DELAYS.size()) {
              doubts.get(next).add(marks);
            }
          };
      MarkLog log = new MarkLog(journal, "doubts" + next);
      doubts.add(new DelayLine(log, delay, new JournalConsumer.Gate() {}, workAndPassOn, chores));
    }
    MarkLog weaklyRead = new MarkLog(journal, "replicas");
    replicas =
        new DelayLine(
            weaklyRead,
            REPLICA_DELAY,
            new CassandraReplicaGate(
                () -> nodeStates(backends.session()), weaklyRead::end, System::nanoTime),
            work,
            chores);
    MarkLog weaklyWritten = new MarkLog(journal, "solr");
    solrReplicas =
        new DelayLine(
            weaklyWritten,
            REPLICA_DELAY,
            new SolrReplicaGate(backends.solr().replicas(), collections, weaklyWritten::end),
            work,
            chores);
  }

  /** For a write to Cassandra or to Solr that may yet take effect. */
  void doubt(List<Mark> marks) {
    doubts.get(0).add(marks);
  }

  /** For rows that were read without a replica, which may be the only one that has a write. */
  void awaitReplicas(List<Mark> marks) {
    replicas.add(marks);
  }

  /** For updates that a change of leader, or the replay of a log, could still undo. */
  void awaitSolrReplicas(List<Mark> marks) {
    solrReplicas.add(marks);
  }

  long waiting() {
    // In the order in which marks move, so that none slips past the count.
    return doubts.stream().mapToLong(DelayLine::waiting).sum()
        + replicas.waiting()
        + solrReplicas.waiting();
  }

  private static Map<UUID, NodeState> nodeStates(CqlSession session) {
    Map<UUID, NodeState> states = new HashMap<>();
    session.getMetadata().getNodes().forEach((id, node) -> states.put(id, node.getState()));
    return states;
  }
}
