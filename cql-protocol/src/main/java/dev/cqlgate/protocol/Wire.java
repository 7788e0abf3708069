package dev.cqlgate.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.datastax.oss.driver.internal.core.protocol.ByteBufPrimitiveCodec;
import com.datastax.oss.protocol.internal.PrimitiveCodec;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the protocol's primitive types. The driver's codec does the writing. It cannot
 * read a client's bytes: it allocates whatever length is declared, and reads unset as null.
 */
final class Wire {
  static final PrimitiveCodec<ByteBuf> CODEC =
      new ByteBufPrimitiveCodec(UnpooledByteBufAllocator.DEFAULT);

  private static final int NULL_LENGTH = -1;
  private static final int UNSET_LENGTH = -2;
  private static final int FIRST_VERSION_WITH_UNSET = 4;
  private static final int SAFE_STRING_CHARS = 20_000;

  private Wire() {}

  /** Reads a body, and reports one that ends too early as malformed. */
  static <T> T read(Envelope envelope, Function<ByteBuf, T> decoder) {
    try {
      return decoder.apply(envelope.reader());
    } catch (IndexOutOfBoundsException endedEarly) {
      throw new MalformedMessageException(
          "The message ends before the lengths that it declares (" + envelope + ")");
    }
  }

  /** Reads a request's message, past any custom payload. */
  static <T> T readRequest(Envelope request, Function<ByteBuf, T> decoder) {
    return read(
        request,
        in -> {
          readPayload(in, request);
          return decoder.apply(in);
        });
  }

  static byte[] write(int expectedSize, Consumer<ByteBuf> encoder) {
    ByteBuf out = Unpooled.buffer(expectedSize);
    encoder.accept(out);
    return ByteBufUtil.getBytes(out, 0, out.writerIndex(), false);
  }

  static String readString(ByteBuf in) {
    return slice(in, in.readUnsignedShort()).toString(UTF_8);
  }

  static String readLongString(ByteBuf in) {
    return slice(in, in.readInt()).toString(UTF_8);
  }

  static ByteBuffer readShortBytes(ByteBuf in) {
    return slice(in, in.readUnsignedShort()).nioBuffer();
  }

  static @Nullable ByteBuffer readBytes(ByteBuf in) {
    int length = in.readInt();
    return length < 0 ? null : slice(in, length).nioBuffer();
  }

  static BoundValues readValues(ByteBuf in, int version, boolean named) {
    List<BoundValue> values = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      if (named) {
        names.add(readString(in));
      }
      values.add(readValue(in, version));
    }
    return new BoundValues(values, names);
  }

  static void writeValues(BoundValues bound, ByteBuf out) {
    out.writeShort(bound.values().size());
    for (int i = 0; i < bound.values().size(); i++) {
      if (bound.named()) {
        CODEC.writeString(bound.names().get(i), out);
      }
      writeValue(bound.values().get(i), out);
    }
  }

  private static BoundValue readValue(ByteBuf in, int version) {
    int length = in.readInt();
    if (length >= 0) {
      return new BoundValue.Present(slice(in, length).nioBuffer());
    }
    if (length == NULL_LENGTH || version < FIRST_VERSION_WITH_UNSET) {
      return BoundValue.Absent.NULL;
    }
    if (length == UNSET_LENGTH) {
      return BoundValue.Absent.UNSET;
    }
    throw new MalformedMessageException("A bound value has the length " + length);
  }

  private static void writeValue(BoundValue value, ByteBuf out) {
    if (value instanceof BoundValue.Present present) {
      CODEC.writeBytes(present.bytes(), out);
    } else {
      out.writeInt(value == BoundValue.Absent.UNSET ? UNSET_LENGTH : NULL_LENGTH);
    }
  }

  /** Reads a custom payload as its bytes, since the gateway only hands it on. */
  static @Nullable ByteBuffer readPayload(ByteBuf in, Envelope request) {
    if (!request.has(Envelope.CUSTOM_PAYLOAD)) {
      return null;
    }
    int start = in.readerIndex();
    for (int entries = in.readUnsignedShort(); entries > 0; entries--) {
      slice(in, in.readUnsignedShort());
      readBytes(in);
    }
    return in.nioBuffer(start, in.readerIndex() - start);
  }

  /** Shortens a message that quotes a huge statement, since a [string] holds 65,535 bytes. */
  static String fitString(String text) {
    return text.length() <= SAFE_STRING_CHARS ? text : text.substring(0, SAFE_STRING_CHARS) + "...";
  }

  private static ByteBuf slice(ByteBuf in, int length) {
    if (length < 0) {
      throw new MalformedMessageException("The message declares the length " + length);
    }
    return in.readSlice(length);
  }
}
