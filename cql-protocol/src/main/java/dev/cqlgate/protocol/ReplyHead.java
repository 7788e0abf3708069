package dev.cqlgate.protocol;

import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What may precede the message in a reply's body, in the order of the specification. */
record ReplyHead(@Nullable UUID tracingId, List<String> warnings, Map<String, ByteBuffer> payload) {
  static ReplyHead decode(ByteBuf in, Envelope envelope) {
    return new ReplyHead(
        envelope.has(Envelope.TRACED) ? Wire.CODEC.readUuid(in) : null,
        envelope.has(Envelope.WARNINGS) ? Wire.CODEC.readStringList(in) : List.of(),
        envelope.has(Envelope.CUSTOM_PAYLOAD) ? Wire.CODEC.readBytesMap(in) : Map.of());
  }

  /**
   * The flags that announce this head. Version 3 has neither warnings nor payloads. The Java driver
   * reads the two in the wrong order, so they never travel together, and the warnings win.
   */
  int flags(int version) {
    int traced = tracingId != null ? Envelope.TRACED : 0;
    if (version < 4) {
      return traced;
    }
    if (!warnings.isEmpty()) {
      return traced | Envelope.WARNINGS;
    }
    return payload.isEmpty() ? traced : traced | Envelope.CUSTOM_PAYLOAD;
  }

  void encode(ByteBuf out, int flags) {
    if (tracingId != null) {
      Wire.CODEC.writeUuid(tracingId, out);
    }
    if ((flags & Envelope.WARNINGS) != 0) {
      Wire.CODEC.writeStringList(warnings.stream().map(Wire::fitString).toList(), out);
    }
    if ((flags & Envelope.CUSTOM_PAYLOAD) != 0) {
      Wire.CODEC.writeBytesMap(payload, out);
    }
  }
}
