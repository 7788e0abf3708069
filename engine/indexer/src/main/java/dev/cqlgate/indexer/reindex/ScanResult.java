package dev.cqlgate.indexer.reindex;

/**
 * The result of scanning a scope.
 *
 * @param complete false if some rows were read without a replica, or not at all
 */
public record ScanResult(long rows, boolean complete) {}
