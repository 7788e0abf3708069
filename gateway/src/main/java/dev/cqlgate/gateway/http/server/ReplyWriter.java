package dev.cqlgate.gateway.http.server;

import static io.netty.util.AsciiString.cached;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.ReplyStream;
import dev.cqlgate.session.RequestId;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.AsciiString;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the reply to one request. Confined to the event loop, except for the {@link ReplyStream}
 * that it hands out.
 *
 * <p>A body is written one slice at a time. So a client that does not read holds one slice of
 * direct memory, and each slice that it does read restarts its timeout.
 */
final class ReplyWriter {
  static final int SLICE_BYTES = 16 << 10;

  private static final Logger LOG = LoggerFactory.getLogger(ReplyWriter.class);
  private static final DateTimeFormatter HTTP_DATE =
      DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
          .withZone(ZoneOffset.UTC);

  /** As bytes, which Netty copies instead of encoding them for each reply. */
  private static final HttpHeaders STANDARD_HEADERS =
      new DefaultHttpHeaders()
          .add(cached("Server"), cached(HttpReply.SERVER))
          .add(cached("Cache-Control"), cached("no-store"))
          .add(cached("Content-Security-Policy"), cached("default-src 'none'; sandbox"))
          .add(cached("Cross-Origin-Resource-Policy"), cached("same-origin"))
          .add(cached("X-Content-Type-Options"), cached("nosniff"));

  private static final AsciiString DATE = cached("Date");

  private record DateText(long second, AsciiString text) {}

  /** Formatting a date costs more than all the other headers. */
  private static volatile DateText lastDate = new DateText(-1, AsciiString.EMPTY_STRING);

  private final RequestId id;
  private final Channel channel;
  private final ConnectionLimiter.Slot slot;
  private final HttpLimits limits;
  private final Clock clock;
  private final boolean isHead;
  private final boolean isHttp10;
  private boolean keepAlive;

  /** The latest write of a streamed body. Each write starts when the one before has ended. */
  private CompletableFuture<Void> lastWrite = completedFuture(null);

  ReplyWriter(
      RequestId id,
      HttpRequest request,
      Channel channel,
      ConnectionLimiter.Slot slot,
      HttpLimits limits,
      Clock clock) {
    this.id = id;
    this.channel = channel;
    this.slot = slot;
    this.limits = limits;
    this.clock = clock;
    this.isHead = request.method().equals(HttpMethod.HEAD);
    this.isHttp10 = request.protocolVersion().equals(HttpVersion.HTTP_1_0);
    this.keepAlive = HttpUtil.isKeepAlive(request);
  }

  /** Whether the connection may take another request after the reply. */
  boolean keepsAlive() {
    return keepAlive;
  }

  /** Tells a client that sent {@code Expect: 100-continue} to send its body. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
  void writeContinue() {
    channel.writeAndFlush(
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
  }

  /**
   * Completes on the event loop, when the reply is sent or the connection is closed. It never
   * fails.
   */
  CompletableFuture<Void> write(HttpReply reply) {
    LOG.trace("{} gets status {}", id, reply.status());
    return Futures.catching(() -> writeHeadAndBody(reply))
        .handleAsync(
            (sent, failure) -> {
              slot.releaseReply();
              if (failure == null) {
                LOG.trace("{} is sent", id);
              } else {
                if (channel.isActive()) {
                  LOG.error("Failed to send the reply to {}", id, Futures.unwrap(failure));
                }
                LOG.trace("{} is cut short", id);
                slot.abort("a reply failed");
              }
              return null;
            },
            channel.eventLoop());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // If the head fails, so does the write after it.
  private CompletableFuture<Void> writeHeadAndBody(HttpReply reply) {
    HttpResponse head = head(reply);
    if (!isHead && reply.body() instanceof HttpReply.StreamedBody body) {
      return flush(head)
          .thenCompose(sent -> body.writeTo(this::writeFromAnyThread))
          .thenComposeAsync(produced -> endStream(), channel.eventLoop());
    }
    ByteBuffer content = ByteBuffer.allocate(0);
    if (!isHead && reply.body() instanceof HttpReply.FixedBody body) {
      slot.holdReply(body.content().remaining());
      content = body.content().slice();
    } else if (!isHead && reply.body() instanceof HttpReply.ChargedBody body) {
      slot.holdChargedReply(body.isContended());
      content = body.content().slice();
    }
    if (content.remaining() <= SLICE_BYTES) {
      return flush(
          new DefaultFullHttpResponse(
              head.protocolVersion(),
              head.status(),
              Unpooled.wrappedBuffer(content),
              head.headers(),
              EmptyHttpHeaders.INSTANCE));
    }
    channel.write(head);
    return writeSlices(content, /* endsReply= */ true);
  }

  private HttpResponse head(HttpReply reply) {
    HttpHeaders headers = STANDARD_HEADERS.copy().add(DATE, date(clock.millis() / 1000));
    HttpResponse head =
        new DefaultHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(reply.status()), headers);
    reply.headers().forEach(headers::set);
    if (!isHead) {
      setFraming(reply.body(), headers);
    }
    keepAlive &= HttpUtil.isKeepAlive(head);
    if (!keepAlive) {
      headers.set("Connection", "close");
    } else if (isHttp10) {
      headers.set("Connection", "keep-alive");
      headers.set("Keep-Alive", "timeout=" + limits.idleTimeout().toSeconds());
    }
    return head;
  }

  private static AsciiString date(long second) {
    DateText known = lastDate;
    if (known.second != second) {
      known = new DateText(second, AsciiString.of(HTTP_DATE.format(Instant.ofEpochSecond(second))));
      lastDate = known;
    }
    return known.text;
  }

  private void setFraming(HttpReply.Body body, HttpHeaders headers) {
    if (body instanceof HttpReply.FixedBody fixed) {
      headers.set("Content-Length", fixed.content().remaining());
    } else if (body instanceof HttpReply.ChargedBody charged) {
      headers.set("Content-Length", charged.content().remaining());
    } else if (isHttp10) {
      // HTTP/1.0 has no chunks, so the end of the connection marks the end of the body.
      keepAlive = false;
    } else {
      headers.set("Transfer-Encoding", "chunked");
    }
  }

  private CompletableFuture<Void> writeFromAnyThread(byte[] bytes) {
    return completedFuture(bytes)
        .thenComposeAsync(this::enqueue, channel.eventLoop())
        .exceptionallyCompose(
            failure ->
                failedFuture(
                    Futures.unwrap(failure) instanceof RejectedExecutionException portClosed
                        ? closed(portClosed)
                        : failure));
  }

  private CompletableFuture<Void> enqueue(byte[] bytes) {
    lastWrite =
        lastWrite.thenCompose(sent -> writeSlices(ByteBuffer.wrap(bytes), /* endsReply= */ false));
    return lastWrite;
  }

  private CompletableFuture<Void> endStream() {
    CompletableFuture<Void> written = lastWrite;
    // A later write would land inside the connection's next reply.
    lastWrite = failedFuture(new IllegalStateException("The reply has ended"));
    return written.thenCompose(sent -> flush(LastHttpContent.EMPTY_LAST_CONTENT));
  }

  private CompletableFuture<Void> writeSlices(ByteBuffer content, boolean endsReply) {
    CompletableFuture<Void> written = new CompletableFuture<>();
    writeNextSlice(content, endsReply, written);
    return written;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes reach the future "written".
  private void writeNextSlice(ByteBuffer rest, boolean endsReply, CompletableFuture<Void> written) {
    int length = Math.min(SLICE_BYTES, rest.remaining());
    ByteBuf slice = Unpooled.wrappedBuffer(rest.slice(rest.position(), length));
    rest.position(rest.position() + length);
    boolean isLast = endsReply && !rest.hasRemaining();
    flush(isLast ? new DefaultLastHttpContent(slice) : new DefaultHttpContent(slice))
        .whenComplete(
            (sent, failure) -> {
              if (failure != null) {
                written.completeExceptionally(failure);
              } else if (rest.hasRemaining()) {
                // In a later task, so that a long reply takes turns with other connections.
                channel.eventLoop().execute(() -> writeNextSlice(rest, endsReply, written));
              } else {
                written.complete(null);
              }
            });
  }

  /** Writes under the timeout. The channel releases the part's buffer. */
  @SuppressWarnings("FutureReturnValueIgnored") // The listener handles both outcomes.
  private CompletableFuture<Void> flush(HttpObject part) {
    CompletableFuture<Void> flushed = new CompletableFuture<>();
    slot.setTimeout(limits.writeTimeout());
    channel
        .writeAndFlush(part)
        .addListener(
            write -> {
              if (write.isSuccess()) {
                slot.clearTimeout();
                flushed.complete(null);
              } else {
                slot.abort("a write failed");
                flushed.completeExceptionally(closed(write.cause()));
              }
            });
    return flushed;
  }

  private static UncheckedIOException closed(Throwable cause) {
    return new UncheckedIOException(new IOException("The HTTP connection is closed", cause));
  }
}
