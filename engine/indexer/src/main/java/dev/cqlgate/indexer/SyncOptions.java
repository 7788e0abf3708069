package dev.cqlgate.indexer;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.indexer.journal.JournalOptions;
import java.time.Duration;

/**
 * How indexes are kept in step with their tables.
 *
 * @param readLevel at which rows are read, while enough replicas are up
 * @param threads how many chunks of writes are indexed at once, and how many parts of scans
 * @param scanRate rows a second for builds, rescans and verifications on request; zero for no limit
 * @param verifyInterval between scheduled verifications of an index; zero for none
 * @param verifyRate rows a second for those; zero for no limit
 * @param gatewayTimeout how long a gateway may be silent before another rescans its tables
 */
public record SyncOptions(
    JournalOptions journal,
    ConsistencyLevel readLevel,
    int threads,
    int scanRate,
    Duration verifyInterval,
    int verifyRate,
    Duration gatewayTimeout) {}
