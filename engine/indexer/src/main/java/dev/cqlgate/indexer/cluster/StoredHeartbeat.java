package dev.cqlgate.indexer.cluster;

import java.util.UUID;

/** A gateway's heartbeat, with its write time in Cassandra. */
public record StoredHeartbeat(UUID hostId, Heartbeat heartbeat, long writeTimeMicros) {}
