package dev.cqlgate.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.types.Cells;
import io.netty.buffer.ByteBuf;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;

/** The id of a prepared statement, or of its result's metadata. */
public final class StatementId {
  private final byte[] bytes;

  public StatementId(byte[] bytes) {
    this.bytes = bytes.clone();
  }

  /** An id that depends on the text alone, so that every gateway arrives at the same. */
  public static StatementId digestOf(String text) {
    return digestOf(text.getBytes(UTF_8));
  }

  public static StatementId digestOf(byte[] content) {
    try {
      return new StatementId(MessageDigest.getInstance("MD5").digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has MD5", e);
    }
  }

  static StatementId decode(ByteBuf in) {
    return new StatementId(Cells.toArray(Wire.readShortBytes(in)));
  }

  void encode(ByteBuf out) {
    Wire.CODEC.writeShortBytes(bytes, out);
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof StatementId that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes);
  }
}
