package dev.cqlgate.indexer.queue;

/**
 * A mark with its sequence number in a log.
 *
 * @param bytes the size of its record
 */
public record SequencedMark(long sequence, Mark mark, int bytes) {}
