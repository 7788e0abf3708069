package dev.cqlgate.indexer.rows;

import com.datastax.oss.driver.api.core.ConsistencyLevel;

/**
 * How rows are read.
 *
 * @param level the consistency level, while enough replicas are up
 * @param maxPageRows the most rows to request in one page
 */
public record ReadOptions(ConsistencyLevel level, int maxPageRows) {}
