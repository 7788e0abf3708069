package dev.cqlgate.gateway.relay;

import dev.cqlgate.gateway.framing.Link;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Finds a client that holds memory and does nothing: it leaves its answers unread, or a large
 * request unfinished. Only the connection's event loop may use it.
 */
final class StallWatch {
  /** All the patience there is while other clients wait for that memory. */
  private static final long CONTENDED_NANOS = Duration.ofSeconds(5).toNanos();

  private static final long INTERVAL_MILLIS = 500;

  /** A trickle of bytes is no progress. */
  private static final int PROGRESS_BYTES = 16 << 10;

  private final Link client;
  private final ScheduledExecutorService loop;
  private final RelayContext context;
  private final Runnable onStalled;
  private boolean watching;
  private long bytesMoved;
  private long sinceNanos;

  StallWatch(Link client, ScheduledExecutorService loop, RelayContext context, Runnable onStalled) {
    this.client = client;
    this.loop = loop;
    this.context = context;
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
    long idle = System.nanoTime() - sinceNanos;
    if (idle > context.limits().stallTimeout().toNanos()
        || (idle > CONTENDED_NANOS
            && (context.memory().isContended() || context.handler().isContended()))) {
      onStalled.run();
    } else if (client.holdsMemory()) {
      checkLater();
    } else {
      watching = false;
    }
  }

  private void restart() {
    bytesMoved = client.bytesMoved();
    sinceNanos = System.nanoTime();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // a closed link holds nothing, which ends the watch
  private void checkLater() {
    loop.schedule(this::check, INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
  }
}
