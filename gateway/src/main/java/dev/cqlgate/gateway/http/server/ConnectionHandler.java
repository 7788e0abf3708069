package dev.cqlgate.gateway.http.server;

import dev.cqlgate.concurrent.Clock;
import io.netty.channel.Channel;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.ssl.SslHandler;
import java.time.Duration;

/** Serves the requests of one HTTP/1 connection, one at a time and in order. */
final class ConnectionHandler extends HttpRequestReader {
  /** How long a client has to close its side after the last reply. */
  private static final Duration LINGER_TIMEOUT = Duration.ofSeconds(5);

  private final RequestDecoder decoder = new RequestDecoder(this::inputArrived);

  /** True until the first byte of the next request. */
  private boolean idle;

  private ConnectionHandler(
      Channel channel,
      ConnectionLimiter.Slot slot,
      Dispatcher dispatcher,
      HttpLimits limits,
      Clock clock) {
    super(channel, slot, dispatcher, limits, clock);
  }

  /** Serves HTTP on a channel that is not active yet. */
  static void install(
      Channel channel,
      ConnectionLimiter.Slot slot,
      Dispatcher dispatcher,
      HttpLimits limits,
      Clock clock) {
    ConnectionHandler handler = new ConnectionHandler(channel, slot, dispatcher, limits, clock);
    channel.config().setAutoRead(false);
    channel.pipeline().addLast(handler.decoder, new HttpResponseEncoder(), handler);
    handler.awaitRequest();
  }

  /** Takes HTTP/1 off a channel that has had no request yet. */
  static void uninstall(Channel channel) {
    channel.pipeline().remove(ConnectionHandler.class);
    channel.pipeline().remove(HttpResponseEncoder.class);
    channel.pipeline().remove(RequestDecoder.class);
  }

  @Override
  void pauseInput() {
    decoder.pause();
  }

  @Override
  void resumeInput() {
    decoder.resume();
  }

  @Override
  void replySent(boolean keepAlive) {
    if (keepAlive) {
      awaitRequest();
    } else {
      closeGracefully();
    }
  }

  private void awaitRequest() {
    idle = true;
    slot.setTimeout(limits.idleTimeout());
    decoder.resume();
  }

  private void inputArrived() {
    if (idle) {
      idle = false;
      slot.setTimeout(limits.requestTimeout());
    }
  }

  /**
   * Ends the output, and drops input until the client closes. Closing a socket with unread input
   * would reset it, and the client could lose the reply.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The timeout closes the channel if these fail.
  private void closeGracefully() {
    slot.setTimeout(LINGER_TIMEOUT);
    decoder.discardInput();
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    (tls == null ? channel.newSucceededFuture() : tls.closeOutbound())
        .addListener(
            flushed -> {
              if (channel instanceof DuplexChannel socket) {
                socket.shutdownOutput();
              } else {
                channel.close();
              }
            });
  }
}
