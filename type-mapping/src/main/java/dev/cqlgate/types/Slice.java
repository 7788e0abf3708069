package dev.cqlgate.types;

/**
 * A contiguous range of rows in one partition.
 *
 * @param prefix a partition key with any leading clustering columns, but not all
 * @param range of the next clustering column
 */
public record Slice(RowKey prefix, ClusteringRange range) {}
