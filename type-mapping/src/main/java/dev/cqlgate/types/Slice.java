package dev.cqlgate.types;

/**
 * Neighbouring rows of one partition.
 *
 * @param prefix a partition key with any leading clustering columns, but not all
 * @param range of the next clustering column
 */
public record Slice(RowKey prefix, ClusteringRange range) {}
