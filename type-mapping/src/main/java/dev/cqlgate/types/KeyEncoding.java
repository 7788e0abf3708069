package dev.cqlgate.types;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/**
 * The stored form of a key: a version byte, the number of partition components, then every
 * component prefixed by its length. Numbers are varints: seven bits a byte, lowest first.
 */
final class KeyEncoding {
  private static final byte VERSION = 1;
  private static final int MAX_VARINT_BYTES = 5;

  /** Longer keys get a digest as their id, because ids are part of cursors and paging states. */
  private static final int MAX_INLINE_KEY_BYTES = 768;

  private static final String DIGEST_PREFIX = "~";
  private static final Base64.Encoder TEXT = Base64.getUrlEncoder().withoutPadding();

  private KeyEncoding() {}

  static byte[] encode(List<ByteBuffer> partition, List<ByteBuffer> clustering) {
    List<ByteBuffer> components = new ArrayList<>(partition);
    components.addAll(clustering);
    int capacity = 1 + MAX_VARINT_BYTES;
    for (ByteBuffer component : components) {
      capacity += MAX_VARINT_BYTES + component.remaining();
    }
    ByteBuffer out = ByteBuffer.allocate(capacity).put(VERSION);
    writeVarint(out, partition.size());
    for (ByteBuffer component : components) {
      writeVarint(out, component.remaining());
      out.put(component.duplicate());
    }
    return Cells.toArray(out.flip());
  }

  static RowKey decode(ByteBuffer encoded) {
    ByteBuffer in = encoded.duplicate();
    try {
      byte version = in.get();
      if (version != VERSION) {
        throw new IllegalArgumentException(
            "A row key has format version %d, and this release reads version %d: upgrade cqlgate"
                .formatted(version, VERSION));
      }
      int partitionSize = readVarint(in);
      List<ByteBuffer> components = new ArrayList<>();
      while (in.hasRemaining()) {
        components.add(Cells.take(in, readVarint(in)));
      }
      return RowKey.of(
          components.subList(0, partitionSize),
          components.subList(partitionSize, components.size()));
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new IllegalArgumentException("A stored row key is damaged", e);
    }
  }

  /** The key as text that needs no escape in an id, or its digest if the key is long. */
  static String toText(byte[] encoded) {
    return fitsInline(encoded)
        ? TEXT.encodeToString(encoded)
        : DIGEST_PREFIX + Digests.sha256Text(ByteBuffer.wrap(encoded));
  }

  static boolean fitsInline(byte[] encoded) {
    return encoded.length <= MAX_INLINE_KEY_BYTES;
  }

  static boolean isDigest(String text) {
    return text.startsWith(DIGEST_PREFIX);
  }

  static ByteBuffer fromText(String text) {
    return ByteBuffer.wrap(Base64.getUrlDecoder().decode(text.getBytes(StandardCharsets.US_ASCII)));
  }

  private static void writeVarint(ByteBuffer out, int number) {
    int rest = number;
    for (; rest > 0x7f; rest >>>= 7) {
      out.put((byte) (rest | 0x80));
    }
    out.put((byte) rest);
  }

  private static int readVarint(ByteBuffer in) {
    int number = 0;
    byte next;
    int shift = 0;
    do {
      next = in.get();
      number |= (next & 0x7f) << shift;
      shift += 7;
    } while (next < 0);
    return number;
  }
}
