package dev.cqlgate.indexer;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.indexer.journal.JournalOptions;
import java.time.Duration;

/**
 * How indexes are kept in step with their tables.
 *
 * @param readLevel at which rows are read, while enough replicas are up
 * @param threads batches of writes that are indexed at once, and as many parts of scans
 * @param scanRate rows a second for builds, repairs and verifications on request; zero for any
 * @param verifyInterval between scheduled verifications of an index; zero for none
 * @param verifyRate rows a second for those; zero for any
 * @param gatewayTimeout how long a gateway may be silent before the others repair the indexes
 */
public record SyncOptions(
    JournalOptions journal,
    ConsistencyLevel readLevel,
    int threads,
    int scanRate,
    Duration verifyInterval,
    int verifyRate,
    Duration gatewayTimeout) {}
