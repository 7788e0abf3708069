package dev.cqlgate.solr.http;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.timeout.IdleStateEvent;
import java.io.EOFException;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP/1.1 connection, which carries one exchange at a time. Only its event loop may call it.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A close that fails leaves nothing to do.
final class HttpConnection extends SimpleChannelInboundHandler<HttpObject> {

  private final Channel channel;
  private final NettyEndpoint endpoint;
  private final Consumer<HttpConnection> whenFree;
  private @Nullable InFlight inFlight;

  /** An exchange under way. */
  private static final class InFlight {
    final TransportExchange exchange;
    final ChannelFuture sending;

    @Nullable HttpResponse head;

    InFlight(TransportExchange exchange, ChannelFuture sending) {
      this.exchange = exchange;
      this.sending = sending;
    }
  }

  HttpConnection(Channel channel, NettyEndpoint endpoint, Consumer<HttpConnection> whenFree) {
    this.channel = channel;
    this.endpoint = endpoint;
    this.whenFree = whenFree;
  }

  void send(TransportExchange exchange) {
    if (exchange.result().isDone()) {
      whenFree.accept(this);
      return;
    }
    InFlight started = new InFlight(exchange, channel.write(endpoint.toHttp(exchange.request())));
    inFlight = started;
    // Closing the connection is the only way to cancel a request in HTTP/1.1.
    exchange.result().whenComplete((reply, failure) -> closeIfInFlight(started));
    channel.flush();
  }

  private void closeIfInFlight(InFlight ended) {
    if (inFlight == ended) {
      inFlight = null;
      channel.close();
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
    InFlight current = inFlight;
    if (current == null) {
      channel.close();
      return;
    }
    if (part.decoderResult().isFailure()) {
      current.exchange.fail(
          channel.isActive() ? new IOException("its reply is not HTTP") : new EOFException());
      return;
    }
    if (part instanceof HttpResponse head) {
      current.head = head.status().codeClass() == HttpStatusClass.INFORMATIONAL ? null : head;
    }
    if (part instanceof HttpContent content && current.head != null) {
      receive(current, current.head, content);
    }
  }

  private void receive(InFlight current, HttpResponse head, HttpContent part) {
    // The reply is copied to the heap, which is larger than direct memory.
    CompletableFuture<Void> room = current.exchange.receive(ByteBufUtil.getBytes(part.content()));
    if (inFlight != current) {
      return;
    }
    if (!room.isDone()) {
      channel.config().setAutoRead(false);
      room.thenRun(() -> channel.config().setAutoRead(true));
    }
    if (part instanceof LastHttpContent) {
      inFlight = null;
      channel.config().setAutoRead(true);
      if (HttpUtil.isKeepAlive(head) && current.sending.isSuccess() && channel.isActive()) {
        whenFree.accept(this);
      } else {
        channel.close();
      }
      current.exchange.finish(
          head.status().code(), Objects.toString(HttpUtil.getMimeType(head), null));
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof IdleStateEvent && inFlight == null) {
      channel.close();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    exceptionCaught(context, new EOFException());
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    if (inFlight != null) {
      inFlight.exchange.fail(failure);
    }
    channel.close();
  }
}
