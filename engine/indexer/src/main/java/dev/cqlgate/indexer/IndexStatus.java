package dev.cqlgate.indexer;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * How far an index is in step with its table, over all gateways.
 *
 * @param progress of the running build or rescan, from 0 to 1
 * @param documents the number of searchable rows; empty while Solr does not reply
 * @param backlog the number of marks of writes that are not indexed yet
 * @param lag the age of the oldest of them
 * @param rejected the number of rows that are not searchable because Solr rejected them
 * @param rejections a few of those rows
 * @param problem why indexing is stuck, if it is
 */
public record IndexStatus(
    State state,
    OptionalDouble progress,
    OptionalLong documents,
    long backlog,
    Duration lag,
    long rejected,
    List<Rejection> rejections,
    Optional<String> problem) {

  /** What the index is doing. */
  public enum State {
    /** The first build is running, so searches miss rows. */
    BUILDING,
    /** A new collection is being filled while the old one serves searches. */
    REBUILDING,
    /** Writes may be missing, until a rescan ends or a gateway comes back. */
    STALE,
    READY;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A row that could not be indexed. Both parts may quote users' values, but no masked ones. */
  public record Rejection(String key, String reason) {}
}
