package dev.cqlgate.gateway.http.server;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.session.RequestId;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes the messages of requests from a connection or an HTTP/2 stream, and dispatches them.
 * Confined to the event loop.
 *
 * <p>Input flows only while a request's head is due, or its body has been asked for. Each message
 * is released when {@link #channelRead0} returns.
 */
abstract class HttpRequestReader extends SimpleChannelInboundHandler<HttpObject> {
  private static final Logger LOG = LoggerFactory.getLogger(HttpRequestReader.class);

  final Channel channel;
  final ConnectionLimiter.Slot slot;
  final HttpLimits limits;
  private final Dispatcher dispatcher;
  private final Clock clock;
  private long requestCount;

  /** The body of the current request; null between requests, and for a malformed one. */
  private @Nullable RequestBody body;

  HttpRequestReader(
      Channel channel,
      ConnectionLimiter.Slot slot,
      Dispatcher dispatcher,
      HttpLimits limits,
      Clock clock) {
    this.channel = channel;
    this.slot = slot;
    this.dispatcher = dispatcher;
    this.limits = limits;
    this.clock = clock;
  }

  abstract void pauseInput();

  abstract void resumeInput();

  /** The reply has been sent, and the channel is still open. */
  abstract void replySent(boolean keepAlive);

  @Override
  protected final void channelRead0(ChannelHandlerContext ctx, HttpObject message) {
    if (message instanceof HttpRequest request) {
      headArrived(request);
    }
    if (message instanceof HttpContent part && body != null) {
      contentArrived(part, body);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext ctx) {
    if (body != null) {
      body.connectionClosed();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext ctx, Throwable failure) {
    if (!(failure instanceof IOException || failure instanceof DecoderException)) {
      LOG.error("Closing an HTTP connection after an unexpected error", failure);
    }
    // Only the class is logged, since a TLS error can quote the bytes of a request, login included.
    slot.abort(failure.getClass().getSimpleName());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It fails only if the port has closed.
  private void headArrived(HttpRequest request) {
    stopReading();
    RequestId id = new RequestId("http", slot.number(), ++requestCount);
    ReplyWriter writer = new ReplyWriter(id, request, channel, slot, limits, clock);
    serve(id, request, writer)
        .thenRunAsync(() -> requestEnded(writer.keepsAlive()), channel.eventLoop());
  }

  private CompletableFuture<Void> serve(RequestId id, HttpRequest request, ReplyWriter writer) {
    RequestHead head;
    try {
      head = RequestHead.of(request);
    } catch (HttpError malformed) {
      LOG.trace("{} arrived, and is malformed", id);
      return writer.write(malformed.toReply().withHeader("Connection", "close"));
    }
    LOG.trace("{} arrived: {}", id, head);
    body = new RequestBody(head.declaredBodyBytes(), new BodySource(request, writer));
    return dispatcher.dispatch(new HttpExchange(id, head, body, writer, slot, channel));
  }

  private final class BodySource implements RequestBody.Source {
    private final HttpRequest request;
    private final ReplyWriter writer;

    BodySource(HttpRequest request, ReplyWriter writer) {
      this.request = request;
      this.writer = writer;
    }

    @Override
    public void start() {
      // Also before a refusal, since some clients hang if anything else comes first.
      if (HttpUtil.is100ContinueExpected(request)) {
        writer.writeContinue();
      }
      resume();
    }

    @Override
    public void pause() {
      stopReading();
    }

    @Override
    public void resume() {
      if (body != null && !body.hasEnded()) {
        slot.setTimeout(limits.requestTimeout());
        resumeInput();
      }
    }
  }

  private void contentArrived(HttpContent part, RequestBody current) {
    if (part.decoderResult().isFailure()) {
      slot.abort("a chunk is malformed");
      return;
    }
    current.append(part.content());
    if (part instanceof LastHttpContent) {
      stopReading();
      current.end();
    }
  }

  private void stopReading() {
    pauseInput();
    slot.clearTimeout();
  }

  private void requestEnded(boolean keepAlive) {
    body = null;
    if (channel.isActive()) {
      replySent(keepAlive);
    }
  }
}
