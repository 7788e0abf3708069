package dev.cqlgate.protocol.framing;

import dev.cqlgate.protocol.Envelope;
import dev.cqlgate.protocol.MalformedMessageException;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Assembles envelopes from bytes that arrive in any pieces. A large body gets its memory once the
 * budget has room, and its start has arrived: a declared length alone costs nothing.
 */
final class EnvelopeReader {
  static final int HEADER_LENGTH = 9;

  /** The specification's own bound; a longer length is garbage rather than a large request. */
  private static final int MAX_REQUEST = 256 << 20;

  private static final byte[] EMPTY = new byte[0];

  private enum State {
    HEADER,
    BODY,
    SKIPPING
  }

  private final PeerKind peer;
  private final int maxLength;
  private final EnvelopeSink sink;
  private final IntFunction<MemoryBudget.Claim> claims;
  private final ByteBuffer header = ByteBuffer.allocate(HEADER_LENGTH);

  private State state = State.HEADER;
  private byte[] body = EMPTY;
  private int length;
  private int filled;
  private MemoryBudget.@Nullable Claim claim;

  EnvelopeReader(
      PeerKind peer, int maxLength, IntFunction<MemoryBudget.Claim> claims, EnvelopeSink sink) {
    this.claims = claims;
    this.peer = peer;
    this.maxLength = maxLength;
    this.sink = sink;
  }

  /** Reads no further than the end of one envelope, after which the framing may change. */
  void read(ByteBuf in) {
    switch (state) {
      case HEADER -> readHeader(in);
      case BODY -> readBody(in);
      case SKIPPING -> skipBody(in);
    }
  }

  /** Whether it should be given no more bytes than those that have left the socket already. */
  boolean waitsForRoom() {
    return claim != null && !claim.isGranted();
  }

  boolean holdsRoom() {
    return claim != null && claim.isGranted();
  }

  boolean betweenEnvelopes() {
    return state == State.HEADER && filled == 0;
  }

  /** The version of the latest header, if there was one. */
  OptionalInt lastVersion() {
    return header.get(0) == 0 ? OptionalInt.empty() : OptionalInt.of(header.get(0) & 0x7f);
  }

  private void readHeader(ByteBuf in) {
    if (filled == 0) {
      // Checked at once, since the headers of versions 1 and 2 never reach nine bytes.
      checkFirstByte(in.getUnsignedByte(in.readerIndex()));
    }
    fill(header.array(), HEADER_LENGTH, in);
    if (filled < HEADER_LENGTH) {
      return;
    }
    filled = 0;
    length = header.getInt(5);
    if (length < 0 || (peer == PeerKind.CLIENT && length > Math.max(MAX_REQUEST, maxLength))) {
      throw new MalformedMessageException(
          "The frame declares a length of %s bytes, and the limit is %d"
              .formatted(Integer.toUnsignedString(length), maxLength));
    }
    if (!sink.accepts(header.getShort(2), length) || length > maxLength) {
      state = State.SKIPPING;
      sink.onOversized(envelope(EMPTY), length);
      return;
    }
    state = State.BODY;
    readBody(in);
  }

  private void checkFirstByte(int first) {
    int version = first & ~PeerKind.RESPONSE_BIT;
    if (version < Envelope.OLDEST_VERSION || version > Envelope.NEWEST_VERSION) {
      throw new UnsupportedVersionException(version);
    }
    if ((first & PeerKind.RESPONSE_BIT) != peer.inboundDirection()) {
      throw new MalformedMessageException("The frame's direction bit points the wrong way");
    }
  }

  private void readBody(ByteBuf in) {
    long arrived = (long) filled + in.readableBytes();
    if (claim == null && arrived > MemoryBudget.SMALL_MESSAGE && arrived < length) {
      claim = claims.apply(length);
    }
    if (body.length < Math.min(arrived, length)) {
      body = Arrays.copyOf(body, holdsRoom() ? length : (int) Math.min(2 * arrived, length));
    }
    fill(body, length, in);
    if (filled == length) {
      try {
        // First, so that whoever takes the envelope over is charged before its room goes to
        // another.
        sink.onEnvelope(envelope(body));
      } finally {
        reset();
      }
    }
  }

  private void skipBody(ByteBuf in) {
    int count = Math.min(length - filled, in.readableBytes());
    in.skipBytes(count);
    filled += count;
    if (filled == length) {
      reset();
    }
  }

  private void fill(byte[] target, int wanted, ByteBuf in) {
    int count = Math.min(wanted - filled, in.readableBytes());
    in.readBytes(target, filled, count);
    filled += count;
  }

  /** Drops what has arrived of an envelope. */
  void reset() {
    if (claim != null) {
      claim.release();
      claim = null;
    }
    state = State.HEADER;
    body = EMPTY;
    filled = 0;
  }

  private Envelope envelope(byte[] content) {
    return new Envelope(
        header.get(0) & 0x7f,
        header.get(1) & 0xff,
        header.getShort(2),
        header.get(4) & 0xff,
        content);
  }
}
