package dev.cqlgate.indexer.transfer;

/**
 * How the reading of a scope went.
 *
 * @param whole false if some rows were read without a replica, or not at all
 */
public record Scanned(long rows, boolean whole) {}
