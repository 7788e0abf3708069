package dev.cqlgate.indexer.scan;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.indexer.rows.Ring;
import org.jspecify.annotations.Nullable;

/** How far this gateway's build or rescan of one table has come, from 0 to 1. */
@ThreadSafe
public final class ScanProgress {
  private volatile @Nullable Double build;
  private volatile @Nullable Double rescan;

  /** Returns the build's progress, or else the rescan's, or null if neither runs. */
  public @Nullable Double current() {
    Double building = build;
    return building == null ? rescan : building;
  }

  void buildReached(long token) {
    build = Ring.fractionUpTo(token);
  }

  void buildEnded() {
    build = null;
  }

  void rescanReached(long token) {
    rescan = Ring.fractionUpTo(token);
  }

  void rescanEnded() {
    rescan = null;
  }
}
