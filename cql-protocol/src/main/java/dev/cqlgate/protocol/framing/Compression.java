package dev.cqlgate.protocol.framing;

import dev.cqlgate.protocol.Envelope;
import dev.cqlgate.protocol.MalformedMessageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.xerial.snappy.Snappy;

/** What a client may ask for in STARTUP. Versions 3 and 4 apply it to each envelope's body. */
public enum Compression {
  NONE {
    @Override
    byte[] compress(byte[] plain) {
      return plain;
    }

    @Override
    int declaredLength(byte[] packed) {
      throw new MalformedMessageException(
          "The frame is compressed, but STARTUP named no compression");
    }

    @Override
    byte[] decompress(byte[] packed, int length) {
      return packed;
    }
  },

  LZ4 {
    @Override
    byte[] compress(byte[] plain) {
      byte[] packed = lz4Block(plain, Integer.BYTES);
      ByteBuffer.wrap(packed).putInt(plain.length);
      return packed;
    }

    @Override
    int declaredLength(byte[] packed) {
      return packed.length < Integer.BYTES ? -1 : ByteBuffer.wrap(packed).getInt();
    }

    @Override
    byte[] decompress(byte[] packed, int length) {
      return length == 0 ? new byte[0] : fromLz4Block(packed, Integer.BYTES, length);
    }
  },

  SNAPPY {
    @Override
    byte[] compress(byte[] plain) throws IOException {
      return Snappy.compress(plain);
    }

    @Override
    int declaredLength(byte[] packed) throws IOException {
      return Snappy.uncompressedLength(packed);
    }

    @Override
    byte[] decompress(byte[] packed, int length) throws IOException {
      if (!Snappy.isValidCompressedBuffer(packed)) {
        throw new IOException("not Snappy's format");
      }
      return Snappy.uncompress(packed);
    }
  };

  /** A shorter body travels plain, which the protocol always allows. */
  private static final int WORTH_COMPRESSING = 256;

  abstract byte[] compress(byte[] plain) throws IOException;

  abstract int declaredLength(byte[] packed) throws IOException;

  abstract byte[] decompress(byte[] packed, int length) throws IOException;

  /** Empty for a name that this protocol version does not have. */
  public static Optional<Compression> named(String name, int version) {
    if (name.equalsIgnoreCase("lz4")) {
      return Optional.of(LZ4);
    }
    return name.equalsIgnoreCase("snappy") && version < 5 ? Optional.of(SNAPPY) : Optional.empty();
  }

  /** The envelope as it goes to the client. */
  public Envelope deflate(Envelope plain) {
    if (this == NONE || plain.version() >= 5 || plain.body().length < WORTH_COMPRESSING) {
      return plain;
    }
    try {
      return plain.withBody(plain.flags() | Envelope.COMPRESSED, compress(plain.body()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** By how many bytes {@link #inflate} would make the envelope longer, as far as it declares. */
  public int growthOf(Envelope received) {
    if (!received.has(Envelope.COMPRESSED)
        || received.version() >= 5
        || received.body().length == 0) {
      return 0;
    }
    try {
      return Math.max(0, declaredLength(received.body())) - received.body().length;
    } catch (IOException e) {
      throw undecodable(e);
    }
  }

  /** Hands the sink the plain envelope, unless that would be longer than the limit. */
  public void inflate(Envelope received, int maxLength, EnvelopeSink sink) {
    if (!received.has(Envelope.COMPRESSED)) {
      sink.onEnvelope(received);
      return;
    }
    byte[] body = received.body();
    try {
      // Version 5 compresses segments instead, and ignores the flag.
      if (received.version() < 5 && body.length > 0) {
        int length = declaredLength(body);
        if (length < 0) {
          throw new IOException("it declares no valid length");
        }
        if (length > maxLength) {
          sink.onOversized(received, length);
          return;
        }
        body = decompress(body, length);
      }
    } catch (IOException e) {
      throw undecodable(e);
    }
    sink.onEnvelope(received.withBody(received.flags() & ~Envelope.COMPRESSED, body));
  }

  /** A bare LZ4 block, after {@code offset} bytes that are left free. */
  static byte[] lz4Block(byte[] plain, int offset) {
    LZ4Compressor compressor = LZ4Factory.fastestInstance().fastCompressor();
    byte[] packed = new byte[offset + compressor.maxCompressedLength(plain.length)];
    int length = compressor.compress(plain, 0, plain.length, packed, offset);
    return Arrays.copyOf(packed, offset + length);
  }

  static byte[] fromLz4Block(byte[] packed, int offset, int length) {
    byte[] plain = new byte[length];
    try {
      int actual =
          LZ4Factory.fastestInstance()
              .safeDecompressor()
              .decompress(packed, offset, packed.length - offset, plain, 0);
      if (actual != length) {
        throw new LZ4Exception("it holds " + actual + " bytes and declares " + length);
      }
      return plain;
    } catch (LZ4Exception e) {
      throw undecodable(e);
    }
  }

  private static MalformedMessageException undecodable(Exception cause) {
    return new MalformedMessageException("Cannot decompress the frame: " + cause.getMessage());
  }
}
