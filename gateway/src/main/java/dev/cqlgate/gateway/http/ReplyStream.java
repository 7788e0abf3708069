package dev.cqlgate.gateway.http;

import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;

/** The body of a reply that is sent as it is produced. Any thread may write to it. */
@FunctionalInterface
public interface ReplyStream {
  /**
   * Sends the bytes, which must not change afterwards. Wait for the future before the next write,
   * so that a slow client slows the producer and nothing piles up in memory.
   *
   * @return completes when the socket has taken the bytes, and fails with an {@link
   *     UncheckedIOException} if the connection has closed
   */
  CompletableFuture<Void> write(byte[] bytes);
}
