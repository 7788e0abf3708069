package dev.cqlgate.indexer.sync;

import dev.cqlgate.concurrent.Blocking;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Lets a scan wait for writes that may have no mark, so that it cannot pass their rows too soon.
 */
public final class WriteBarrier {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Supplier<CompletableFuture<Void>> inFlight;

  /** Each future completes once the writes then in flight through this gateway are answered. */
  public WriteBarrier(Supplier<CompletableFuture<Void>> inFlight) {
    this.inFlight = inFlight;
  }

  /** Blocks. A write that gets no answer is given up on, and the tables are scanned again later. */
  public void await(Collection<TableSync> tables) {
    if (!Blocking.completes(inFlight.get(), PATIENCE)) {
      tables.forEach(TableSync::doubtEveryRow);
    }
  }
}
