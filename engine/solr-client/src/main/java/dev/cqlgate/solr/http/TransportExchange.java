package dev.cqlgate.solr.http;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One request to one node, and the receiver of its reply. The first outcome counts, and later ones
 * are ignored.
 *
 * <p>It need not be thread-safe: a transport never makes two calls on it at once.
 */
public interface TransportExchange {
  EncodedRequest request();

  /** The time until the transport must fail it with a {@code TimeoutException}. */
  long nanosLeft();

  /** Completes with the outcome. The transport then stops sending and reading for it. */
  CompletableFuture<?> result();

  /** Takes a part of the reply's body. The future completes when the next may be read. */
  CompletableFuture<Void> receive(byte[] part);

  /** Called once the whole body has been received. */
  void finish(int status, @Nullable String mediaType);

  /**
   * Called when no whole reply will come.
   *
   * @param failure a {@code TimeoutException} at the deadline, a {@code RejectedExecutionException}
   *     if too many requests wait, or else the failure of the connection
   */
  void fail(Throwable failure);

  /** Called when the transport is closed. */
  default void abandon() {
    fail(new IOException("the gateway is stopping"));
  }
}
