package dev.cqlgate.indexer.journal;

/**
 * How far the work on a log has come, in sequence numbers.
 *
 * @param done earlier records are finished with, and are not read again after a restart
 * @param settled the writes of earlier records are known to have been answered
 */
public record Checkpoint(long done, long settled) {}
