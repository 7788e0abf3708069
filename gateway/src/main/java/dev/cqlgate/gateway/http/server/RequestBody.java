package dev.cqlgate.gateway.http.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.LastHttpContent;
import java.nio.channels.ClosedChannelException;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The body of one request, which is not read from the socket until it is asked for. It holds no
 * Netty buffer. Confined to the event loop.
 *
 * <p>A large body is read on only once its pool has room for all of it, so bodies never wait for
 * each other. Futures fail with a {@link ClosedChannelException} if the connection closes first.
 */
final class RequestBody {
  /** A body up to this size needs no room, since the permits bound their number. */
  static final int UNCOUNTED_BYTES = 32 << 10;

  /** What is kept of the body of a refused request, which may name the format of its error. */
  private static final int START_BYTES = 8 << 10;

  private static final byte[] NONE = {};

  /** The connection's side. */
  interface Source {
    /** Is called once, when the body is first asked for. */
    void start();

    void pause();

    void resume();
  }

  private final long declaredBytes;
  private final Source source;
  private final CompletableFuture<byte[]> content = new CompletableFuture<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private boolean started;

  /** Null unless the whole body is wanted. */
  private @Nullable RequestPool pool;

  private @Nullable Room room;
  private byte[] bytes = NONE;
  private int size;

  private record Room(RequestLimiter limiter, int bytes, CompletableFuture<Void> granted) {}

  /**
   * Reads nothing yet.
   *
   * @param declaredBytes the Content-Length, or 0 without one
   */
  RequestBody(long declaredBytes, Source source) {
    this.declaredBytes = declaredBytes;
    this.source = source;
  }

  /** Reads the whole body. Fails as soon as it is known to be too large. */
  CompletableFuture<byte[]> read(RequestPool within) {
    if (declaredBytes > within.limits().maxBodyBytes()) {
      return failedFuture(within.limits().tooLarge());
    }
    pool = within;
    start();
    // A request without a body has ended together with its head.
    return hasEnded() && !content.isDone() ? completedFuture(NONE) : content;
  }

  /** Reads whatever is left of the body, and gives only its start. */
  CompletableFuture<byte[]> discard() {
    keepOnlyStart();
    start();
    return ended.thenApply(all -> Arrays.copyOf(bytes, size));
  }

  boolean hasEnded() {
    return ended.isDone();
  }

  /** Copies the next part. The caller still owns the buffer. */
  void append(ByteBuf part) {
    RequestPool within = pool;
    if (within == null) {
      copy(part, Math.min(part.readableBytes(), START_BYTES - size), START_BYTES);
      return;
    }
    int maxBytes = declaredBytes > 0 ? (int) declaredBytes : within.limits().maxBodyBytes();
    if (part.readableBytes() > maxBytes - size) {
      keepOnlyStart();
      content.completeExceptionally(within.limits().tooLarge());
      return;
    }
    boolean hasRoom = room != null && declaredBytes > 0;
    if (hasRoom && bytes.length < maxBytes) {
      bytes = Arrays.copyOf(bytes, maxBytes);
    }
    copy(part, part.readableBytes(), maxBytes);
    if (room == null && size > UNCOUNTED_BYTES && !(part instanceof LastHttpContent)) {
      awaitRoom(within.bodyBytes(), maxBytes);
    }
  }

  void end() {
    byte[] whole = size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    boolean wanted = pool != null;
    keepOnlyStart();
    if (wanted && room != null && room.granted().isDone()) {
      // A body of unknown length had room for the largest.
      Room taken = room;
      room = new Room(taken.limiter(), whole.length, taken.granted());
      taken.limiter().release(taken.bytes() - whole.length);
    }
    ended.complete(null);
    if (wanted) {
      content.complete(whole);
    }
  }

  /** Gives back the body's room, once nothing uses the body any more. */
  void release() {
    Room taken = room;
    room = null;
    if (taken != null) {
      taken.limiter().release(taken.granted().cancel(false) ? 0 : taken.bytes());
    }
  }

  void connectionClosed() {
    keepOnlyStart();
    ClosedChannelException closed = new ClosedChannelException();
    ended.completeExceptionally(closed);
    content.completeExceptionally(closed);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The wait fails only by being cancelled.
  private void awaitRoom(RequestLimiter limiter, int wanted) {
    CompletableFuture<Void> granted = limiter.acquire(wanted);
    room = new Room(limiter, wanted, granted);
    if (!granted.isDone()) {
      source.pause();
      granted.thenRun(source::resume);
    }
  }

  private void copy(ByteBuf part, int length, int maxBytes) {
    if (length > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, (int) Math.min(maxBytes, 2L * size + length));
    }
    part.getBytes(part.readerIndex(), bytes, size, length);
    size += length;
  }

  private void keepOnlyStart() {
    pool = null;
    if (bytes.length > START_BYTES) {
      size = Math.min(size, START_BYTES);
      bytes = Arrays.copyOf(bytes, size);
    }
  }

  private void start() {
    if (!started) {
      started = true;
      source.start();
    }
  }
}
