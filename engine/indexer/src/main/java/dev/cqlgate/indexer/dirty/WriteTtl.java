package dev.cqlgate.indexer.dirty;

/**
 * The TTL of a write, where CQL may be unable to select it afterwards.
 *
 * @param seconds positive
 */
public record WriteTtl(Target target, int seconds) {
  /** What the TTL applies to. */
  public enum Target {
    /** The row's own existence, as after an INSERT. No Cassandra shows that TTL. */
    ROW,
    /** The elements of a collection or user type. Cassandra shows their TTLs from 5.0 on. */
    ELEMENTS
  }
}
