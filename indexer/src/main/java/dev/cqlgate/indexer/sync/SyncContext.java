package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.catalog.IndexCatalog;
import dev.cqlgate.indexer.cluster.Gateways;
import dev.cqlgate.indexer.journal.Journal;
import dev.cqlgate.indexer.transfer.RowCopier;
import dev.cqlgate.indexer.transfer.ScanTable;
import dev.cqlgate.indexer.work.Crew;
import dev.cqlgate.indexer.work.Workers;
import io.micrometer.core.instrument.MeterRegistry;

/**
 * What the work on all indexes shares.
 *
 * @param crew copies the rows of writes; scans have one of their own, so they starve no write
 * @param wideCrew does likewise for wide parts of partitions
 */
public record SyncContext(
    IndexCatalog catalog,
    RowCopier.Backends backends,
    Journal journal,
    Gateways gateways,
    Workers workers,
    Crew crew,
    Crew wideCrew,
    ScanTable scans,
    MeterRegistry registry) {}
