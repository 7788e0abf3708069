package dev.cqlgate.indexer.cassandra;

import com.datastax.oss.driver.api.core.connection.FrameTooLongException;
import com.datastax.oss.driver.internal.core.channel.ChannelFactory;
import com.datastax.oss.driver.internal.core.context.DefaultNettyOptions;
import com.datastax.oss.driver.internal.core.context.InternalDriverContext;
import com.datastax.oss.driver.internal.core.protocol.FrameDecoder;
import com.datastax.oss.driver.internal.core.protocol.FrameDecodingException;
import com.datastax.oss.protocol.internal.Frame;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Limits the size of the replies that the driver accepts, since Cassandra pages by rows and not by
 * bytes. A longer reply is skipped as it arrives, and its request fails with a {@link
 * FrameTooLongException}.
 *
 * <p>It needs protocol version 4. The driver's own limit is no use here: it is the same for every
 * request, and fails the wrong request when two long replies follow each other.
 */
public final class ReplyLimits extends DefaultNettyOptions {
  /** The limit for a statement with the payload {@link #SHORT}. */
  public static final int SHORT_BYTES = 2 << 20;

  /** The custom payload that selects the lower limit. Cassandra ignores it. */
  public static final Map<String, ByteBuffer> SHORT = Map.of("short", ByteBuffer.allocate(0));

  private static final int HEADER_BYTES = 9;
  private static final int STREAM_OFFSET = 2;
  private static final int LENGTH_OFFSET = 5;

  private final InternalDriverContext context;
  private final long maxBytes;

  /** Takes the limit for statements without the payload {@link #SHORT}. */
  public ReplyLimits(InternalDriverContext context, long maxBytes) {
    super(context);
    this.context = context;
    this.maxBytes = maxBytes;
  }

  @Override
  public void afterChannelInitialized(Channel channel) {
    BitSet shortStreams = new BitSet();
    channel
        .pipeline()
        .addAfter(
            ChannelFactory.FRAME_TO_BYTES_ENCODER_NAME, null, new RequestTracker(shortStreams))
        .replace(
            FrameDecoder.class,
            ChannelFactory.BYTES_TO_FRAME_DECODER_NAME,
            new SkippingDecoder(shortStreams));
  }

  private static final class RequestTracker extends ChannelOutboundHandlerAdapter {
    private final BitSet shortStreams;

    RequestTracker(BitSet shortStreams) {
      this.shortStreams = shortStreams;
    }

    @Override
    public void write(ChannelHandlerContext channel, Object message, ChannelPromise promise)
        throws Exception {
      if (message instanceof Frame request) {
        shortStreams.set(request.streamId, request.customPayload.equals(SHORT));
      }
      super.write(channel, message, promise);
    }
  }

  private final class SkippingDecoder extends FrameDecoder {
    private final BitSet shortStreams;
    private long bytesToSkip;

    SkippingDecoder(BitSet shortStreams) {
      super(context.getFrameCodec(), Integer.MAX_VALUE);
      this.shortStreams = shortStreams;
    }

    @Override
    protected @Nullable Object decode(ChannelHandlerContext channel, ByteBuf in) throws Exception {
      if (bytesToSkip == 0 && in.readableBytes() >= HEADER_BYTES) {
        int stream = in.getShort(in.readerIndex() + STREAM_OFFSET);
        long length = in.getUnsignedInt(in.readerIndex() + LENGTH_OFFSET);
        if (stream >= 0 && length > (shortStreams.get(stream) ? SHORT_BYTES : maxBytes)) {
          bytesToSkip = HEADER_BYTES + length;
          String reason = "An answer of " + length + " bytes is too long for the gateway's heap";
          channel.fireExceptionCaught(
              new FrameDecodingException(
                  stream, new FrameTooLongException(channel.channel().remoteAddress(), reason)));
        }
      }
      if (bytesToSkip == 0) {
        return super.decode(channel, in);
      }
      int count = (int) Math.min(bytesToSkip, in.readableBytes());
      in.skipBytes(count);
      bytesToSkip -= count;
      return null;
    }
  }
}
