package dev.cqlgate.indexer.scan;

import java.time.Instant;
import java.util.UUID;

/**
 * The stored state of a scan.
 *
 * @param job distinguishes scans of the same name
 * @param nextToken every partition before it has been scanned
 * @param notBefore when the scan is due
 */
public record ScanCheckpoint(UUID job, long nextToken, Instant notBefore) {}
