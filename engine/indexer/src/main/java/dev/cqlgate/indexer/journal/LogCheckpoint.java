package dev.cqlgate.indexer.journal;

/**
 * The progress of a log's consumer, in sequence numbers.
 *
 * @param done earlier records have been processed, and are not read again after a restart
 * @param settled the writes of earlier records are known to have had their replies
 */
public record LogCheckpoint(long done, long settled) {}
