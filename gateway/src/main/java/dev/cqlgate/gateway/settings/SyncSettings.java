package dev.cqlgate.gateway.settings;

import com.datastax.oss.driver.api.core.DefaultConsistencyLevel;
import dev.cqlgate.indexer.SyncOptions;
import dev.cqlgate.indexer.journal.JournalOptions;
import java.nio.file.Path;
import java.time.Duration;

/** How indexes are kept in step with their tables. */
public record SyncSettings(
    @Setting(
            byDefault = "60s",
            min = "1ms",
            doc = "How long COMMIT SEARCH INDEX waits before it fails and reports the progress.")
        Duration commitTimeout,
    @Setting(
            byDefault = "1GiB",
            min = "16KiB",
            doc =
                "The journal's size on disk. Beyond it writes go on, and a rescan makes up for them.")
        DataSize journalLimit,
    @Setting(
            byDefault = "periodic",
            doc =
                "When the journal is forced to disk: periodic (a power loss costs a rescan), or batch (before each write is forwarded).")
        JournalOptions.Sync journalSync,
    @Setting(byDefault = "10s", min = "10ms", doc = "The period of journal_sync: periodic.")
        Duration journalSyncPeriod,
    @Setting(
            byDefault = "all",
            doc =
                "The level at which rows are read for indexing. Choose a quorum only if every write uses that quorum or more.")
        ReadLevel readConsistency,
    @Setting(
            byDefault = "4",
            min = "1",
            max = "256",
            doc = "Batches of writes that are indexed at once, and as many ranges of a scan.")
        int threads,
    @Setting(
            byDefault = "50000",
            doc = "The most rows a second that builds, rescans and cqlgate verify read; 0 for any.")
        int scanRate,
    @Setting(
            byDefault = "1d",
            max = "60d",
            doc = "How often each index is verified and repaired in the background; 0 for never.")
        Duration verifyInterval,
    @Setting(byDefault = "2000", doc = "The most rows a second that this pass reads; 0 for any.")
        int verifyRate,
    @Setting(
            byDefault = "20s",
            min = "6s",
            doc =
                "How long a gateway may be silent before another rescans the indexes in its place.")
        Duration gatewayTimeout) {

  /** The consistency levels that a reread may use. */
  public enum ReadLevel {
    ALL,
    QUORUM,
    LOCAL_QUORUM
  }

  /** The indexer's options, with its journal below the gateway's data folder. */
  public SyncOptions toOptions(Path dataDir) {
    return new SyncOptions(
        new JournalOptions(
            dataDir.resolve("journal"), journalLimit.bytes(), journalSync, journalSyncPeriod),
        DefaultConsistencyLevel.valueOf(readConsistency.name()),
        threads,
        scanRate,
        verifyInterval,
        verifyRate,
        gatewayTimeout);
  }
}
