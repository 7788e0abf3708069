package dev.cqlgate.indexer.scan;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.indexer.reread.Rereads;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Waits for writes in flight that may have no mark, so that a scan does not read too early. */
@ThreadSafe
public final class WriteBarrier {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private final Supplier<CompletableFuture<Void>> inFlight;
  private final Clock clock;

  /**
   * Each future completes once the writes then in flight through this gateway have their replies.
   */
  public WriteBarrier(Supplier<CompletableFuture<Void>> inFlight, Clock clock) {
    this.inFlight = inFlight;
    this.clock = clock;
  }

  /**
   * Blocks. If a write has no reply in time, it may land later, so the tables are rescanned then.
   */
  public void await(Collection<Rereads> tables) {
    if (!Blocking.completes(inFlight.get(), TIMEOUT)) {
      tables.forEach(rereads -> rereads.scheduleReread(List.of(Mark.everyRow(clock.millis()))));
    }
  }
}
