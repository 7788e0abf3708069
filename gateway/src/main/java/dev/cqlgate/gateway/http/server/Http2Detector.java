package dev.cqlgate.gateway.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;

/** Looks at the first bytes of a connection for the preface of HTTP/2, and then leaves. */
final class Http2Detector extends ByteToMessageDecoder {
  /** No request of HTTP/1 has this method. */
  private static final ByteBuf START =
      Unpooled.unreleasableBuffer(Unpooled.wrappedBuffer("PRI ".getBytes(UTF_8)));

  private final Runnable switchToHttp2;

  Http2Detector(Runnable switchToHttp2) {
    this.switchToHttp2 = switchToHttp2;
  }

  @Override
  protected void decode(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) {
    if (in.readableBytes() >= START.capacity()) {
      if (ByteBufUtil.equals(START, 0, in, in.readerIndex(), START.capacity())) {
        switchToHttp2.run();
      }
      ctx.pipeline().remove(this);
    }
  }
}
