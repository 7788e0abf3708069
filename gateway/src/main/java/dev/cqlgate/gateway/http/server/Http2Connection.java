package dev.cqlgate.gateway.http.server;

import dev.cqlgate.concurrent.Clock;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.handler.codec.http2.DefaultHttp2WindowUpdateFrame;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2StreamFrameToHttpObjectCodec;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.util.ReferenceCountUtil;

/**
 * A connection that speaks HTTP/2, as SolrJ 9's usual client does without asking. Each stream
 * counts as a connection of its own, and so has the same bounds. Confined to the event loop.
 */
final class Http2Connection extends ChannelInboundHandlerAdapter {
  private static final int MAX_STREAMS = 128;

  /** What a stream may send before it is read. */
  private static final int STREAM_WINDOW_BYTES = 32 << 10;

  private final ConnectionLimiter.Slot slot;
  private final ConnectionLimiter connections;
  private final Dispatcher dispatcher;
  private final HttpLimits limits;
  private final Clock clock;
  private int openStreams;

  Http2Connection(
      ConnectionLimiter.Slot slot,
      ConnectionLimiter connections,
      Dispatcher dispatcher,
      HttpLimits limits,
      Clock clock) {
    this.slot = slot;
    this.connections = connections;
    this.dispatcher = dispatcher;
    this.limits = limits;
    this.clock = clock;
  }

  /** Takes over a channel that has no handlers of HTTP/1 any more. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
  void install(Channel channel) {
    Http2Settings settings =
        new Http2Settings()
            .maxConcurrentStreams(MAX_STREAMS)
            .initialWindowSize(STREAM_WINDOW_BYTES)
            .maxHeaderListSize(RequestDecoder.MAX_LINE_BYTES + RequestDecoder.MAX_HEADER_BYTES);
    channel
        .pipeline()
        .addLast(
            new FlushConsolidationHandler(MAX_STREAMS, /* consolidateWhenNoReadInProgress= */ true),
            Http2FrameCodecBuilder.forServer().initialSettings(settings).build(),
            new Http2MultiplexHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel stream) {
                    accept(stream);
                  }
                }),
            this);
    // Otherwise the unread bodies of waiting requests would hold up those of running ones.
    channel.writeAndFlush(new DefaultHttp2WindowUpdateFrame(2 * MAX_STREAMS * STREAM_WINDOW_BYTES));
    channel.config().setAutoRead(true);
  }

  @Override
  public void channelRead(ChannelHandlerContext ctx, Object controlFrame) {
    ReferenceCountUtil.release(controlFrame);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext ctx, Throwable failure) {
    slot.abort(failure.getClass().getSimpleName());
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // addListener returns the future that it was called on.
  private void accept(Channel stream) {
    openStreams++;
    updateSlot();
    stream
        .closeFuture()
        .addListener(
            closed -> {
              openStreams--;
              updateSlot();
            });
    stream.config().setAutoRead(false);
    stream
        .pipeline()
        .addLast(
            new Http2StreamFrameToHttpObjectCodec(/* isServer= */ true),
            new StreamHandler(stream, connections.add(stream), dispatcher, limits, clock));
  }

  private void updateSlot() {
    slot.setEvictable(openStreams == 0);
    if (openStreams == 0) {
      slot.setTimeout(limits.idleTimeout());
    } else {
      slot.clearTimeout();
    }
  }
}
