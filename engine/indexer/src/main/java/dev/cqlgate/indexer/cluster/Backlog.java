package dev.cqlgate.indexer.cluster;

import org.jspecify.annotations.Nullable;

/**
 * What one gateway still owes one index. The counters start afresh with each run of the gateway.
 *
 * @param marked the marks of writes so far
 * @param indexed those of them that Solr has
 * @param lagMillis the age of the oldest mark that it does not have
 * @param deferred marks that wait to be read once more
 * @param losses the times that a rescan of the table has become necessary
 * @param repaired those of them that a rescan has made good
 * @param progress of a scan that this gateway is running, from 0 to 1
 * @param problem what holds the work up
 */
public record Backlog(
    long marked,
    long indexed,
    long lagMillis,
    long deferred,
    long losses,
    long repaired,
    @Nullable Double progress,
    @Nullable String problem) {

  public static final Backlog NONE = new Backlog(0, 0, 0, 0, 0, 0, null, null);

  /** The marks of writes that are not indexed yet. */
  public long waiting() {
    return marked - indexed;
  }

  /** Whether writes may be missing that no mark names. */
  public boolean needsRescan() {
    return repaired < losses;
  }

  /** Whether the index could miss a write if the gateway never came back. */
  public boolean owesWrites() {
    return waiting() > 0 || deferred > 0 || needsRescan();
  }
}
