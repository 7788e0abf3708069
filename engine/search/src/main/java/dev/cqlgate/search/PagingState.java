package dev.cqlgate.search;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * All that any gateway needs to go on with a search. Clients keep these bytes, so they are a stored
 * format: signature, version, the components in their order, and a checksum.
 *
 * @param fingerprint tells the search that it belongs to from any other
 * @param now the time of the first page in epoch milliseconds, so that NOW stays the same
 * @param remaining how many more rows the LIMIT allows
 * @param rowBytes the size of the rows so far, to tell how many the next page can hold
 */
record PagingState(
    long fingerprint, long now, long remaining, int rowBytes, PagePosition position) {
  /** No paging state of Cassandra's starts so: it would declare an impossibly long key. */
  private static final int SIGNATURE = 0xF7434753;

  private static final byte VERSION = 1;
  private static final int HEAD_SIZE = Integer.BYTES + 1;

  /** The state before the first page. It is never encoded. */
  static PagingState first(long fingerprint, long nowMillis, long limit) {
    return new PagingState(fingerprint, nowMillis, limit, 0, PagePosition.START);
  }

  boolean isFirst() {
    return position.equals(PagePosition.START);
  }

  static boolean hasSignature(ByteBuffer bytes) {
    return bytes.remaining() >= HEAD_SIZE && bytes.getInt(bytes.position()) == SIGNATURE;
  }

  /**
   * Reads the state that a client sent back.
   *
   * @throws SearchException if it is damaged, newer, or from another search
   */
  static PagingState decode(ByteBuffer bytes, long expectedFingerprint) {
    if (!hasSignature(bytes)) {
      throw refused("is damaged, or does not come from a search");
    }
    ByteBuf in = Unpooled.wrappedBuffer(bytes);
    int checked = in.readableBytes() - Integer.BYTES;
    if (checked < HEAD_SIZE || in.getInt(checked) != checksum(in.nioBuffer(0, checked))) {
      throw refused("is damaged");
    }
    byte version = in.skipBytes(Integer.BYTES).readByte();
    if (version != VERSION) {
      throw refused("comes from a newer gateway (format " + version + ")");
    }
    PagingState state = read(in.writerIndex(checked));
    if (state.fingerprint != expectedFingerprint) {
      throw foreign();
    }
    return state;
  }

  static SearchException foreign() {
    return refused("belongs to another search");
  }

  ByteBuffer encode() {
    ByteBuf out = Unpooled.buffer().writeInt(SIGNATURE).writeByte(VERSION);
    out.writeLong(fingerprint).writeLong(now).writeLong(remaining).writeInt(rowBytes);
    writeText(position.cursor(), out);
    for (Optional<PagePosition.AnchorHit> anchor : List.of(position.last(), position.next())) {
      out.writeBoolean(anchor.isPresent());
      anchor.ifPresent(present -> writeText(present.id(), out.writeLong(present.hash())));
    }
    return ByteBuffer.wrap(ByteBufUtil.getBytes(out.writeInt(checksum(out.nioBuffer()))));
  }

  /** Checks every length and count, since a client can forge the checksum. */
  private static PagingState read(ByteBuf in) {
    PagingState state;
    try {
      state =
          new PagingState(
              in.readLong(),
              in.readLong(),
              in.readLong(),
              in.readInt(),
              new PagePosition(readText(in), readWitness(in), readWitness(in)));
    } catch (IndexOutOfBoundsException | IllegalArgumentException truncated) {
      throw refused("is damaged");
    }
    if (state.remaining < 1 || state.rowBytes < 0 || state.position.anchors().isEmpty()) {
      throw refused("is damaged");
    }
    return state;
  }

  private static Optional<PagePosition.AnchorHit> readWitness(ByteBuf in) {
    if (!in.readBoolean()) {
      return Optional.empty();
    }
    long hash = in.readLong();
    return Optional.of(new PagePosition.AnchorHit(readText(in), hash));
  }

  private static String readText(ByteBuf in) {
    return in.readSlice(in.readInt()).toString(StandardCharsets.UTF_8);
  }

  private static void writeText(String text, ByteBuf out) {
    out.writeInt(ByteBufUtil.utf8Bytes(text)).writeCharSequence(text, StandardCharsets.UTF_8);
  }

  private static int checksum(ByteBuffer bytes) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes);
    return (int) checksum.getValue();
  }

  private static SearchException refused(String reason) {
    return new SearchException(
        SearchErrorCode.INVALID_PAGING_STATE,
        "The paging state " + reason + ". Run the search again from its first page");
  }
}
