package dev.cqlgate.it.sync;

import com.datastax.oss.driver.internal.core.protocol.ByteBufPrimitiveCodec;
import com.datastax.oss.protocol.internal.Compressor;
import com.datastax.oss.protocol.internal.FrameCodec;
import com.datastax.oss.protocol.internal.Message;
import com.datastax.oss.protocol.internal.request.Startup;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.util.ArrayList;
import java.util.List;

/** Decodes what a driver sent on one connection: protocol 4 or 5, uncompressed, with no login. */
final class RecordedRequests {
  private static final int ENVELOPE_HEADER_BYTES = 9;
  private static final int SEGMENT_HEADER_BYTES = 6;
  private static final int SEGMENT_TRAILER_BYTES = 4;
  private static final int SEGMENT_LENGTH_MASK = 0x1ffff;
  private static final FrameCodec<ByteBuf> CODEC =
      FrameCodec.defaultServer(
          new ByteBufPrimitiveCodec(UnpooledByteBufAllocator.DEFAULT), Compressor.none());

  private RecordedRequests() {}

  /** A connection that proposed another version has no requests. */
  static List<Message> decode(byte[] sent) {
    ByteBuf in = Unpooled.wrappedBuffer(sent);
    ByteBuf envelopes = sent.length > 0 && sent[0] == 4 ? in : outOfSegments(in);
    List<Message> requests = new ArrayList<>();
    while (envelopes.isReadable()) {
      requests.add(next(envelopes));
    }
    return requests;
  }

  /** Version 5 wraps all that follows STARTUP. */
  private static ByteBuf outOfSegments(ByteBuf in) {
    boolean started = false;
    while (!started && in.isReadable() && in.getByte(in.readerIndex()) == 5) {
      started = next(in) instanceof Startup;
    }
    ByteBuf envelopes = Unpooled.wrappedBuffer(new byte[in.capacity()]).clear();
    while (started && in.isReadable()) {
      int length = in.getUnsignedMediumLE(in.readerIndex()) & SEGMENT_LENGTH_MASK;
      envelopes.writeBytes(in.skipBytes(SEGMENT_HEADER_BYTES), length);
      in.skipBytes(SEGMENT_TRAILER_BYTES);
    }
    return envelopes;
  }

  private static Message next(ByteBuf in) {
    int bodyBytes = in.getInt(in.readerIndex() + ENVELOPE_HEADER_BYTES - Integer.BYTES);
    return CODEC.decode(in.readSlice(ENVELOPE_HEADER_BYTES + bodyBytes)).message;
  }
}
