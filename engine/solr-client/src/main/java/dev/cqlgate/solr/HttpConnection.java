package dev.cqlgate.solr;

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
  private final Endpoint endpoint;
  private final Consumer<HttpConnection> whenFree;
  private @Nullable Turn turn;

  /** An exchange under way. */
  private static final class Turn {
    final SolrExchange exchange;
    final ChannelFuture sending;

    @Nullable HttpResponse head;

    Turn(SolrExchange exchange, ChannelFuture sending) {
      this.exchange = exchange;
      this.sending = sending;
    }
  }

  HttpConnection(Channel channel, Endpoint endpoint, Consumer<HttpConnection> whenFree) {
    this.channel = channel;
    this.endpoint = endpoint;
    this.whenFree = whenFree;
  }

  void send(SolrExchange exchange) {
    if (exchange.result().isDone()) {
      whenFree.accept(this);
      return;
    }
    Turn started = new Turn(exchange, channel.write(endpoint.http(exchange.request())));
    turn = started;
    // HTTP/1.1 has no other way to give up on a reply.
    exchange.result().whenComplete((reply, failure) -> closeIfStillOn(started));
    channel.flush();
  }

  private void closeIfStillOn(Turn ended) {
    if (turn == ended) {
      turn = null;
      channel.close();
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
    Turn current = turn;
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
      gather(current, current.head, content);
    }
  }

  private void gather(Turn current, HttpResponse head, HttpContent part) {

    // The reply gathers on the heap, of which there is more than of direct memory.
    CompletableFuture<Void> room = current.exchange.receive(ByteBufUtil.getBytes(part.content()));
    if (turn != current) {
      return;
    }
    if (!room.isDone()) {
      channel.config().setAutoRead(false);
      room.thenRun(() -> channel.config().setAutoRead(true));
    }
    if (part instanceof LastHttpContent) {
      turn = null;
      channel.config().setAutoRead(true);
      if (HttpUtil.isKeepAlive(head) && current.sending.isSuccess() && channel.isActive()) {
        whenFree.accept(this);
      } else {
        channel.close();
      }
      current.exchange.answer(
          head.status().code(), Objects.toString(HttpUtil.getMimeType(head), null));
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof IdleStateEvent && turn == null) {
      channel.close();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    exceptionCaught(context, new EOFException());
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    if (turn != null) {
      turn.exchange.fail(failure);
    }
    channel.close();
  }
}
