package dev.cqlgate.gateway.http.server;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.util.AsciiString;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Netty's request decoder, with a pause. It alone decides when the socket is read. Confined to the
 * event loop.
 *
 * <p>While it is paused, nothing is parsed, and the socket is read only if no bytes wait. So a body
 * that is not wanted yet, or any number of pipelined requests, costs the bytes of one read, and TCP
 * holds back the rest. A client that has shut down its output also gets its reply, since the end of
 * input takes effect only after the pause.
 */
final class RequestDecoder extends HttpRequestDecoder {
  static final int MAX_LINE_BYTES = 32 << 10;
  static final int MAX_HEADER_BYTES = 16 << 10;

  /** A parsed header takes about 100 bytes of heap, however short it is. */
  static final int MAX_HEADERS = 200;

  private enum Flow {
    RUNNING,
    PAUSED,
    RESUMING
  }

  private final Runnable onInput;
  private Flow flow = Flow.RUNNING;
  private boolean discarding;
  private boolean inputEnded;
  private int headerCount;
  private @Nullable ChannelHandlerContext context;

  /**
   * Calls {@code onInput} whenever it is about to parse bytes, even those of an incomplete line.
   */
  RequestDecoder(Runnable onInput) {
    super(
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_LINE_BYTES)
            .setMaxHeaderSize(MAX_HEADER_BYTES));
    this.onInput = onInput;
  }

  /**
   * Stops after the current message. The head of a request without a body is still followed by its
   * end.
   */
  void pause() {
    flow = Flow.PAUSED;
  }

  /** Goes on in a later task, so that a client that pipelines takes turns with the others. */
  void resume() {
    if (flow == Flow.PAUSED) {
      flow = Flow.RESUMING;
      ChannelHandlerContext ctx = requireNonNull(context);
      ctx.executor().execute(() -> decodeBuffered(ctx));
    }
  }

  /** Reads and drops all further input. */
  void discardInput() {
    discarding = true;
    resume();
  }

  @Override
  public void handlerAdded(ChannelHandlerContext ctx) {
    context = ctx;
    ctx.channel().config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
  }

  @Override
  protected void handlerRemoved0(ChannelHandlerContext ctx) throws Exception {
    super.handlerRemoved0(ctx);
    if (ctx.channel().isOpen()) {
      ctx.channel().config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, false);
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext ctx, Object event) throws Exception {
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded = true;
      readIfWanted(ctx);
    } else {
      super.userEventTriggered(ctx, event);
    }
  }

  @Override
  public void channelActive(ChannelHandlerContext ctx) {
    ctx.fireChannelActive();
    readIfWanted(ctx);
  }

  /** Replaces the inherited method, which reads again whenever a read gave no message. */
  @Override
  public void channelReadComplete(ChannelHandlerContext ctx) {
    discardSomeReadBytes();
    readIfWanted(ctx);
  }

  @Override
  protected void decode(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) throws Exception {
    if (discarding) {
      in.skipBytes(in.readableBytes());
    } else if (flow == Flow.RUNNING && ctx.channel().isActive()) {
      onInput.run();
      super.decode(ctx, in, out);
    }
  }

  /** Drops a request that the end of the connection cut short. */
  @Override
  protected void decodeLast(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) {}

  @Override
  protected HttpMessage createMessage(String[] initialLine) throws Exception {
    headerCount = 0;
    return super.createMessage(initialLine);
  }

  @Override
  protected AsciiString splitHeaderName(byte[] line, int start, int length) {
    if (++headerCount > MAX_HEADERS) {
      throw new TooLongHttpHeaderException("Over " + MAX_HEADERS + " headers");
    }
    return super.splitHeaderName(line, start, length);
  }

  /** Refuses the request, since a proxy in front may have used the other of its two lengths. */
  @Override
  protected void handleTransferEncodingChunkedWithContentLength(HttpMessage message) {
    throw new IllegalArgumentException("Both Content-Length and Transfer-Encoding");
  }

  private void decodeBuffered(ChannelHandlerContext ctx) {
    if (flow != Flow.RESUMING || !ctx.channel().isActive()) {
      return;
    }
    flow = Flow.RUNNING;
    try {
      channelRead(ctx, Unpooled.EMPTY_BUFFER);
      channelReadComplete(ctx);
    } catch (Exception e) {
      ctx.fireExceptionCaught(e);
    }
  }

  /** To stop reading for each request and start again would cost two system calls. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  private void readIfWanted(ChannelHandlerContext ctx) {
    if (inputEnded && flow == Flow.RUNNING) {
      ctx.close();
    } else if (!inputEnded && (flow == Flow.RUNNING || actualReadableBytes() == 0)) {
      ctx.read();
    }
  }
}
