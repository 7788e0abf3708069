package dev.cqlgate.protocol;

import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;

/**
 * One message as it travels: its header and its uncompressed, undecoded body.
 *
 * <p>The body is an array that nobody changes once the envelope exists, so an envelope can wait in
 * any queue and needs no release.
 */
@SuppressWarnings("ArrayRecordComponent") // a defensive copy would double the relay's work
public record Envelope(int version, int flags, int stream, int opcode, byte[] body) {
  public static final int OLDEST_VERSION = 3;
  public static final int NEWEST_VERSION = 5;
  static final int EVENT_STREAM = -1;

  public static final int COMPRESSED = 0x01;
  static final int TRACED = 0x02;
  static final int CUSTOM_PAYLOAD = 0x04;
  static final int WARNINGS = 0x08;

  public Envelope onStream(int newStream) {
    return new Envelope(version, flags, newStream, opcode, body);
  }

  public Envelope withBody(int newFlags, byte[] newBody) {
    return new Envelope(version, newFlags, stream, opcode, newBody);
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  public boolean isError() {
    return opcode == Opcode.ERROR;
  }

  ByteBuf reader() {
    return Unpooled.wrappedBuffer(body);
  }

  /** Leaves the body out, because that of an AUTH_RESPONSE is a password. */
  @Override
  public String toString() {
    return "v%d opcode %d on stream %d, %d bytes".formatted(version, opcode, stream, body.length);
  }
}
