package dev.cqlgate.search;

import java.time.Duration;

/**
 * The bounds on searches.
 *
 * @param timeout how long one request may wait for Solr and for memory
 * @param slowThreshold a longer search is logged
 * @param inFlight the most searches at a time
 * @param keysPerRead the most keys in the IN of one read of rows
 * @param heapBytes the heap of which searches get their share
 */
public record SearchLimits(
    Duration timeout,
    Duration slowThreshold,
    int inFlight,
    int pageRows,
    long pageBytes,
    int keysPerRead,
    long heapBytes) {}
