package dev.cqlgate.gateway.cql.relay;

import static java.util.Objects.requireNonNull;

import dev.cqlgate.gateway.upstream.UpstreamConnection;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.framing.EnvelopeChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Closes a client's socket and its connection to Cassandra once no request is in flight. Only the
 * connection's event loop may use it.
 */
final class GracefulShutdown {
  /** Longer than any of Cassandra's default timeouts for a read or a write. */
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private final EnvelopeChannel client;
  private final UpstreamConnection upstream;
  private final Runnable recheck;
  private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
  private @Nullable CqlError error;
  private @Nullable Future<?> timer;
  private boolean lingering;
  private boolean clientGone;

  /** The callback must call {@link #onIdle} if no request is in flight. */
  GracefulShutdown(EnvelopeChannel client, UpstreamConnection upstream, Runnable recheck) {
    this.client = client;
    this.upstream = upstream;
    this.recheck = recheck;
  }

  /** The reply to every new request; null until the shutdown begins. */
  @Nullable CqlError error() {
    return error;
  }

  /** Completes when both sockets are closed and no request is left. */
  CompletableFuture<@Nullable Void> ended() {
    return ended;
  }

  /** Only the first call counts. */
  void begin(CqlError forNewRequests) {
    if (error == null) {
      error = forNewRequests;
      timer = abortAfter(TIMEOUT, () -> {});
      upstream.loop().execute(recheck);
    }
  }

  /** The same, but stays open for at least this long, to refuse requests that are on their way. */
  @SuppressWarnings("FutureReturnValueIgnored") // nothing cancels the wait
  void begin(CqlError forNewRequests, Duration linger) {
    lingering = true;
    begin(forNewRequests);
    Runnable stopLingering =
        () -> {
          lingering = false;
          recheck.run();
        };
    upstream.loop().schedule(stopLingering, linger.toMillis(), TimeUnit.MILLISECONDS);
  }

  /**
   * Keeps Cassandra's side open, since the indexer needs the replies to the client's last writes.
   */
  void onClientClosed() {
    clientGone = true;
    begin(CqlError.server("The client has gone"));
    recheck.run();
  }

  void onIdle() {
    if (error != null && !lingering) {
      client.closeAfterWriting();
      upstream.close();
      if (clientGone) {
        requireNonNull(timer).cancel(false);
        ended.complete(null);
      }
    }
  }

  /** Closes both sockets at once, after the delay, unless the returned timer is cancelled. */
  Future<?> abortAfter(Duration delay, Runnable onAbort) {
    Runnable abort =
        () -> {
          onAbort.run();
          abort();
        };
    return upstream.loop().schedule(abort, delay.toMillis(), TimeUnit.MILLISECONDS);
  }

  void abort() {
    client.close();
    upstream.close();
  }
}
