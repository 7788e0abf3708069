package dev.cqlgate.indexer.sync;

import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.indexer.cluster.GroupMembership;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.transfer.RowIndexer;
import dev.cqlgate.indexer.transfer.ScanTable;
import dev.cqlgate.indexer.work.BoundedExecutor;
import dev.cqlgate.indexer.work.WorkerPool;
import io.micrometer.core.instrument.MeterRegistry;

/**
 * What the work on all indexes shares.
 *
 * @param crew copies the rows of writes; scans have one of their own, so they starve no write
 * @param wideCrew does likewise for wide parts of partitions
 */
public record SyncContext(
    IndexCatalog catalog,
    RowIndexer.Backends backends,
    Journal journal,
    GroupMembership gateways,
    WorkerPool workers,
    BoundedExecutor crew,
    BoundedExecutor wideCrew,
    ScanTable scans,
    MeterRegistry registry) {}
