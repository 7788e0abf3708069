package dev.cqlgate.gateway.cql.relay;

import java.time.Duration;

/**
 * What one client may cost.
 *
 * @param frameBytes the longest request, before and after decompression
 * @param stallTimeout how long a client may leave its replies unread, or a large request unfinished
 */
public record RelayLimits(int frameBytes, int connections, Duration stallTimeout) {}
