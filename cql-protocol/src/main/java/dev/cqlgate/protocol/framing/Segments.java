package dev.cqlgate.protocol.framing;

import com.datastax.oss.driver.internal.core.protocol.ByteBufPrimitiveCodec;
import com.datastax.oss.protocol.internal.Compressor;
import com.datastax.oss.protocol.internal.CrcMismatchException;
import com.datastax.oss.protocol.internal.Segment;
import com.datastax.oss.protocol.internal.SegmentCodec;
import dev.cqlgate.protocol.MalformedMessageException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Version 5's checksummed segments, in both directions of one connection. */
final class Segments {
  private final ByteBufAllocator allocator;
  private final SegmentCodec<ByteBuf> codec;

  /** The start of a segment whose end has not arrived. */
  private ByteBuf pending = Unpooled.EMPTY_BUFFER;

  private SegmentCodec.@Nullable Header header;

  Segments(ByteBufAllocator allocator, Compression compression) {
    this.allocator = allocator;
    this.codec =
        new SegmentCodec<>(
            new ByteBufPrimitiveCodec(allocator),
            compression == Compression.LZ4 ? new Lz4Payloads() : Compressor.none());
  }

  /** Takes over the payload, and gives the buffers to write. */
  List<Object> encode(ByteBuf payload, boolean selfContained) {
    List<Object> parts = new ArrayList<>(3);
    codec.encode(new Segment<>(payload, selfContained), parts);
    return parts;
  }

  /**
   * Consumes all of {@code in}, which stays the caller's to release. While the reader waits for
   * room, segments are kept as they came, since a compressed one may be far larger when unpacked.
   */
  void read(ByteBuf in, EnvelopeReader envelopes) {
    ByteBuf earlier = pending;
    pending = Unpooled.EMPTY_BUFFER;
    ByteBuf bytes =
        ByteToMessageDecoder.MERGE_CUMULATOR.cumulate(
            allocator, earlier, in.readRetainedSlice(in.readableBytes()));
    try {
      while (!envelopes.waitsForRoom()) {
        Segment<ByteBuf> segment = next(bytes);
        if (segment == null) {
          break;
        }
        unpack(segment, envelopes);
      }
      if (bytes.isReadable()) {
        pending = bytes.readerIndex() == 0 ? bytes.retain() : bytes.copy();
      }
    } finally {
      bytes.release();
    }
  }

  void release() {
    pending.release();
    pending = Unpooled.EMPTY_BUFFER;
  }

  private @Nullable Segment<ByteBuf> next(ByteBuf bytes) {
    try {
      if (header == null) {
        if (bytes.readableBytes() < codec.headerLength() + SegmentCodec.CRC24_LENGTH) {
          return null;
        }
        header = codec.decodeHeader(bytes);
      }
      int length = header.payloadLength + SegmentCodec.CRC32_LENGTH;
      if (bytes.readableBytes() < length) {
        return null;
      }
      Segment<ByteBuf> segment = codec.decode(header, bytes.readRetainedSlice(length));
      header = null;
      return segment;
    } catch (CrcMismatchException e) {
      throw new MalformedMessageException("A segment is damaged: " + e.getMessage());
    }
  }

  private static void unpack(Segment<ByteBuf> segment, EnvelopeReader envelopes) {
    try {
      requireBoundary(segment, envelopes);
      while (segment.payload.isReadable()) {
        envelopes.read(segment.payload);
      }
      requireBoundary(segment, envelopes);
    } finally {
      segment.payload.release();
    }
  }

  private static void requireBoundary(Segment<ByteBuf> segment, EnvelopeReader envelopes) {
    if (segment.isSelfContained && !envelopes.betweenEnvelopes()) {
      throw new MalformedMessageException("A self-contained segment meets an unfinished message");
    }
  }

  /** Segments carry their lengths in their header, so only the bare blocks are needed. */
  private static final class Lz4Payloads implements Compressor<ByteBuf> {
    @Override
    public String algorithm() {
      return "lz4";
    }

    @Override
    public ByteBuf compressWithoutLength(ByteBuf plain) {
      return Unpooled.wrappedBuffer(Compression.lz4Block(ByteBufUtil.getBytes(plain), 0));
    }

    @Override
    public ByteBuf decompressWithoutLength(ByteBuf packed, int length) {
      try {
        return Unpooled.wrappedBuffer(
            Compression.fromLz4Block(ByteBufUtil.getBytes(packed), 0, length));
      } catch (MalformedMessageException e) {
        packed.release(); // the codec releases it only on success
        throw e;
      }
    }

    @Override
    public ByteBuf compress(ByteBuf plain) {
      throw new UnsupportedOperationException("Only envelopes have a length prefix");
    }

    @Override
    public ByteBuf decompress(ByteBuf packed) {
      throw new UnsupportedOperationException("Only envelopes have a length prefix");
    }
  }
}
