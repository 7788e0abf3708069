package dev.cqlgate.indexer.commit;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.indexer.cluster.Backlog;

/** This gateway's backlog for one table. */
@ThreadSafe
public interface LocalBacklog {
  /** Returns the backlog, with a mark for every write that has ended. May wait for the disk. */
  Backlog current();

  /** As {@link #current}, but may lack a slow write that has only just ended. Takes no lock. */
  Backlog approximate();

  /** Indexes marks without waiting to batch them, until {@link Backlog#indexed} is this high. */
  void expedite(long marked);
}
