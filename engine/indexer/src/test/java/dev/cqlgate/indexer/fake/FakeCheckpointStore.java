package dev.cqlgate.indexer.fake;

import dev.cqlgate.indexer.scan.ScanCheckpoint;
import dev.cqlgate.indexer.scan.ScanCheckpointStore;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Scan checkpoints in memory. */
public final class FakeCheckpointStore implements ScanCheckpointStore {
  private final Map<String, ScanCheckpoint> checkpoints = new ConcurrentHashMap<>();

  @Override
  public boolean has(String name) {
    return checkpoints.containsKey(name);
  }

  @Override
  public Optional<ScanCheckpoint> read(String name) {
    return Optional.ofNullable(checkpoints.get(name));
  }

  @Override
  public void write(String name, ScanCheckpoint checkpoint) {
    checkpoints.put(name, checkpoint);
  }
}
