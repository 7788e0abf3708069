package dev.cqlgate.indexer.scan;

import com.google.errorprone.annotations.ThreadSafe;
import java.util.Optional;

/**
 * Stores the checkpoints of long scans, so that any gateway can resume one. Every method blocks.
 */
@ThreadSafe
public interface ScanCheckpointStore {
  /** Whether a scan of this name has begun. A build has the name of its collection. */
  boolean has(String name);

  /** Empty also for a checkpoint of another format, so that the scan starts from the beginning. */
  Optional<ScanCheckpoint> read(String name);

  void write(String name, ScanCheckpoint checkpoint);
}
