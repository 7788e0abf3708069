package dev.cqlgate.it.sync;

import com.datastax.oss.driver.internal.core.protocol.ByteBufPrimitiveCodec;
import com.datastax.oss.protocol.internal.Compressor;
import com.datastax.oss.protocol.internal.FrameCodec;
import com.datastax.oss.protocol.internal.Message;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.util.ArrayList;
import java.util.List;

/** Decodes what a driver sent on one connection: protocol 4, uncompressed. */
final class RecordedRequests {
  private static final int ENVELOPE_HEADER_BYTES = 9;

  private static final FrameCodec<ByteBuf> CODEC =
      FrameCodec.defaultServer(
          new ByteBufPrimitiveCodec(UnpooledByteBufAllocator.DEFAULT), Compressor.none());

  private RecordedRequests() {}

  /** The requests after STARTUP. A connection that proposed another version has none. */
  static List<Message> decode(byte[] sent) {
    ByteBuf in = Unpooled.wrappedBuffer(sent);

    List<Message> requests = new ArrayList<>();
    while (in.isReadable()) {
      requests.add(next(in));
    }
    return requests;
  }

  private static Message next(ByteBuf in) {
    int bodyBytes = in.getInt(in.readerIndex() + ENVELOPE_HEADER_BYTES - Integer.BYTES);
    return CODEC.decode(in.readSlice(ENVELOPE_HEADER_BYTES + bodyBytes)).message;
  }
}
