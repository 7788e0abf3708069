package dev.cqlgate.gateway.http.server;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.cqlgate.gateway.http.HttpError;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.io.ByteArrayOutputStream;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The body of one request, which is not read from the socket until it is asked for. It holds no
 * Netty buffer. Confined to the event loop.
 *
 * <p>Futures fail with a {@link ClosedChannelException} if the connection closes first.
 */
final class RequestBody {
  private final long declaredBytes;
  private final int maxBytes;
  private final Runnable startReading;
  private final CompletableFuture<byte[]> content = new CompletableFuture<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private boolean started;

  /** Null once the body is complete, too large or not wanted. */
  private @Nullable ByteArrayOutputStream buffer = new ByteArrayOutputStream();

  /**
   * Reads nothing yet.
   *
   * @param declaredBytes the Content-Length, or 0 without one
   * @param startReading is called once, when the body is first asked for
   */
  RequestBody(long declaredBytes, int maxBytes, Runnable startReading) {
    this.declaredBytes = declaredBytes;
    this.maxBytes = maxBytes;
    this.startReading = startReading;
  }

  /** Reads the whole body. Fails with a 400 as soon as it is known to be too large. */
  CompletableFuture<byte[]> read() {
    if (declaredBytes > maxBytes) {
      return failedFuture(tooLarge());
    }
    start();
    return content;
  }

  /** Reads and drops whatever is left of the body. */
  CompletableFuture<Void> discard() {
    buffer = null;
    start();
    return ended;
  }

  boolean hasEnded() {
    return ended.isDone();
  }

  /** Copies the next part. The caller still owns the buffer. */
  void append(ByteBuf part) {
    if (buffer == null) {
      return;
    }
    if (part.readableBytes() > maxBytes - buffer.size()) {
      buffer = null;
      content.completeExceptionally(tooLarge());
    } else {
      buffer.writeBytes(ByteBufUtil.getBytes(part));
    }
  }

  void end() {
    byte[] bytes = buffer == null ? null : buffer.toByteArray();
    buffer = null;
    ended.complete(null);
    if (bytes != null) {
      content.complete(bytes);
    }
  }

  void connectionClosed() {
    buffer = null;
    ClosedChannelException closed = new ClosedChannelException();
    ended.completeExceptionally(closed);
    content.completeExceptionally(closed);
  }

  private void start() {
    if (!started) {
      started = true;
      startReading.run();
    }
  }

  private HttpError tooLarge() {
    return HttpError.badRequest(
        "The request is over " + maxBytes + " bytes, the limit set by http.max_upload.");
  }
}
