package dev.cqlgate.indexer.reread;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.indexer.queue.Mark;
import java.util.List;

/** Takes the marks of rows that were read, but must be read again later. May wait for the disk. */
@ThreadSafe
public interface Rereads {
  /** For a write to Cassandra, or an update to Solr, that may yet take effect. */
  void scheduleReread(List<Mark> marks);

  /** For rows that were read without a replica, which may be the only one that has a write. */
  void scheduleRereadFromAllReplicas(List<Mark> marks);

  /** For updates that a change of Solr's leader, or the replay of a log, could still undo. */
  void scheduleRereadAfterSolrRecovery(List<Mark> marks);
}
