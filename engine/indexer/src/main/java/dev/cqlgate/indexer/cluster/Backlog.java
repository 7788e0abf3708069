package dev.cqlgate.indexer.cluster;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * The work that one gateway still has to do for one index. The counters restart with the gateway.
 * It is stored in heartbeats, so its JSON names must not change.
 *
 * @param marked the number of marks of writes so far
 * @param indexed how many of them Solr has
 * @param lagMillis the age of the oldest mark that Solr does not have
 * @param deferred the number of marks that wait for a reread
 * @param rescanEpoch how often a rescan of the table has been required
 * @param completedRescanEpoch how many of those requirements are completed or cancelled
 * @param progress of a scan that this gateway is running, from 0 to 1
 * @param problem why the work is stuck, if it is
 */
public record Backlog(
    long marked,
    long indexed,
    long lagMillis,
    long deferred,
    @JsonProperty("losses") long rescanEpoch,
    @JsonProperty("repaired") long completedRescanEpoch,
    @Nullable Double progress,
    @Nullable String problem) {
  public static final Backlog NONE = new Backlog(0, 0, 0, 0, 0, 0, null, null);

  /** Returns the number of marks of writes that are not indexed yet. */
  public long waiting() {
    return marked - indexed;
  }

  /** Whether writes may be missing that no mark names. */
  public boolean needsRescan() {
    return completedRescanEpoch < rescanEpoch;
  }

  /** Whether the index could miss a write if the gateway never came back. */
  public boolean hasPendingWork() {
    return waiting() > 0 || deferred > 0 || needsRescan();
  }
}
