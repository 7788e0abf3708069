package dev.cqlgate.it.relay;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.internal.core.protocol.ByteBufPrimitiveCodec;
import com.datastax.oss.protocol.internal.Compressor;
import com.datastax.oss.protocol.internal.CrcMismatchException;
import com.datastax.oss.protocol.internal.Frame;
import com.datastax.oss.protocol.internal.FrameCodec;
import com.datastax.oss.protocol.internal.Message;
import com.datastax.oss.protocol.internal.Segment;
import com.datastax.oss.protocol.internal.SegmentCodec;
import com.datastax.oss.protocol.internal.request.Query;
import com.datastax.oss.protocol.internal.request.Startup;
import com.datastax.oss.protocol.internal.response.Error;
import com.datastax.oss.protocol.internal.response.Ready;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A blocking client on the driver's codecs, for what no driver would send or show. */
final class RawClient implements AutoCloseable {
  private static final int HEADER = 9;
  private static final int TIMEOUT_MILLIS = 60_000;
  private static final ByteBufPrimitiveCodec PRIMITIVES =
      new ByteBufPrimitiveCodec(UnpooledByteBufAllocator.DEFAULT);
  private static final FrameCodec<ByteBuf> FRAMES =
      FrameCodec.defaultClient(PRIMITIVES, Compressor.none());
  private static final SegmentCodec<ByteBuf> SEGMENTS =
      new SegmentCodec<>(PRIMITIVES, Compressor.none());

  private final Socket socket = new Socket();
  private final int version;
  private final ByteBuf received = Unpooled.buffer();
  private boolean segmented;

  /** Connects, and sends nothing. */
  RawClient(InetSocketAddress address, int version) {
    this.version = version;
    try {
      socket.setSoTimeout(TIMEOUT_MILLIS);
      socket.connect(address);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static RawClient started(InetSocketAddress address, int version) {
    RawClient client = new RawClient(address, version);
    assertThat(client.call(new Startup())).isInstanceOf(Ready.class);
    client.segmented = version >= 5;
    return client;
  }

  Message query(String cql) {
    return call(new Query(cql));
  }

  /** Sends the statements in one write, and gives their replies in the order of arrival. */
  List<Message> pipeline(String... statements) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (int stream = 0; stream < statements.length; stream++) {
      all.writeBytes(envelope(stream, new Query(statements[stream])));
    }
    write(framed(all.toByteArray()));
    return Stream.generate(() -> receive().message).limit(statements.length).toList();
  }

  Message call(Message request) {
    send(1, request);
    return receive().message;
  }

  static Error error(Message reply, int code) {
    assertThat(reply).isInstanceOf(Error.class);
    Error error = (Error) reply;
    assertThat(error.code).as(error.message).isEqualTo(code);
    return error;
  }

  void send(int stream, Message request) {
    write(framed(envelope(stream, request)));
  }

  byte[] envelope(int stream, Message request) {
    return drain(
        FRAMES.encode(Frame.forRequest(version, stream, false, Frame.NO_PAYLOAD, request)));
  }

  /** Whole envelopes as they travel: in one segment, once the connection has segments. */
  byte[] framed(byte[] envelopes) {
    if (!segmented) {
      return envelopes;
    }
    List<Object> parts = new ArrayList<>();
    SEGMENTS.encode(new Segment<>(Unpooled.wrappedBuffer(envelopes), true), parts);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    parts.forEach(part -> bytes.writeBytes(drain((ByteBuf) part)));
    return bytes.toByteArray();
  }

  void write(byte[] bytes) {
    try {
      socket.getOutputStream().write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Frame receive() {
    while (received.readableBytes() < HEADER || received.readableBytes() < envelopeLength()) {
      if (segmented) {
        received.writeBytes(readSegment());
      } else {
        int wanted = received.readableBytes() < HEADER ? HEADER : envelopeLength();
        received.writeBytes(read(wanted - received.readableBytes()));
      }
    }
    byte[] envelope = new byte[envelopeLength()];
    received.readBytes(envelope).discardReadBytes();
    return FRAMES.decode(Unpooled.wrappedBuffer(envelope));
  }

  /** Everything that comes until the other side closes. */
  byte[] rest() {
    try {
      return socket.getInputStream().readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private ByteBuf readSegment() {
    try {
      SegmentCodec.Header header =
          SEGMENTS.decodeHeader(read(SEGMENTS.headerLength() + SegmentCodec.CRC24_LENGTH));
      return SEGMENTS.decode(header, read(header.payloadLength + SegmentCodec.CRC32_LENGTH))
          .payload;
    } catch (CrcMismatchException e) {
      throw new AssertionError(e);
    }
  }

  private int envelopeLength() {
    return HEADER + received.getInt(received.readerIndex() + HEADER - Integer.BYTES);
  }

  private ByteBuf read(int length) {
    try {
      byte[] bytes = new byte[length];
      new DataInputStream(socket.getInputStream()).readFully(bytes);
      return Unpooled.wrappedBuffer(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] drain(ByteBuf buffer) {
    byte[] bytes = ByteBufUtil.getBytes(buffer);
    buffer.release();
    return bytes;
  }

  @Override
  public void close() {
    received.release();
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
