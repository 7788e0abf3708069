package dev.cqlgate.gateway.http.server;

import dev.cqlgate.concurrent.Clock;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;

/** Serves the one request of an HTTP/2 stream. Confined to the event loop. */
final class StreamHandler extends HttpRequestReader {
  private boolean reading = true;

  StreamHandler(
      Channel stream,
      ConnectionLimiter.Slot slot,
      Dispatcher dispatcher,
      HttpLimits limits,
      Clock clock) {
    super(stream, slot, dispatcher, limits, clock);
  }

  @Override
  public void channelActive(ChannelHandlerContext ctx) {
    slot.setTimeout(limits.requestTimeout());
    ctx.read();
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext ctx) {
    if (reading) {
      ctx.read();
    }
  }

  @Override
  void pauseInput() {
    reading = false;
  }

  @Override
  void resumeInput() {
    reading = true;
    // In a later task, since a stream delivers what it has buffered within this call.
    channel
        .eventLoop()
        .execute(
            () -> {
              if (reading) {
                channel.read();
              }
            });
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  void replySent(boolean keepAlive) {
    channel.close();
  }
}
