package dev.cqlgate.gateway.cql.relay;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.protocol.framing.EnvelopeChannel;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Finds a client that holds memory and does nothing: it leaves its replies unread, or a large
 * request unfinished. Only the connection's event loop may use it.
 */
final class StallDetector {
  /** The shorter timeout that applies while other clients wait for memory. */
  private static final long CONTENDED_NANOS = Duration.ofSeconds(5).toNanos();

  private static final long INTERVAL_MILLIS = 500;

  /** Fewer bytes than this do not count as progress. */
  private static final int PROGRESS_BYTES = 16 << 10;

  private final EnvelopeChannel client;
  private final ScheduledExecutorService loop;
  private final Duration timeout;
  private final BooleanSupplier contended;
  private final Clock clock;
  private final Runnable onStalled;
  private boolean watching;
  private long bytesMoved;
  private long sinceNanos;

  StallDetector(
      EnvelopeChannel client,
      ScheduledExecutorService loop,
      Duration timeout,
      BooleanSupplier contended,
      Clock clock,
      Runnable onStalled) {
    this.client = client;
    this.loop = loop;
    this.timeout = timeout;
    this.contended = contended;
    this.clock = clock;
    this.onStalled = onStalled;
  }

  /** Watches for as long as the client holds memory. */
  void start() {
    if (!watching && client.holdsMemory()) {
      watching = true;
      restart();
      checkLater();
    }
  }

  private void check() {
    if (!client.awaitsPeer() || client.bytesMoved() - bytesMoved >= PROGRESS_BYTES) {
      restart();
    }
    long idle = clock.nanoTime() - sinceNanos;
    if (idle > timeout.toNanos() || (idle > CONTENDED_NANOS && contended.getAsBoolean())) {
      onStalled.run();
    } else if (client.holdsMemory()) {
      checkLater();
    } else {
      watching = false;
    }
  }

  private void restart() {
    bytesMoved = client.bytesMoved();
    sinceNanos = clock.nanoTime();
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // a closed channel holds nothing, which ends the watch
  private void checkLater() {
    loop.schedule(this::check, INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
  }
}
