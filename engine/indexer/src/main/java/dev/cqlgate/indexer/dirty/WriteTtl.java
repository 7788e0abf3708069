package dev.cqlgate.indexer.dirty;

/**
 * The TTL of a write, where CQL may be unable to select it afterwards.
 *
 * @param seconds positive
 */
public record WriteTtl(Target target, int seconds) {
  /** What the TTL applies to. */
  public enum Target {
    /** The row's liveness, which an INSERT sets. No version of Cassandra can select that TTL. */
    ROW,
    /** The elements of a collection or user type. Cassandra can select their TTLs from 5.0 on. */
    ELEMENTS
  }
}
