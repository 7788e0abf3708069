package dev.cqlgate.indexer.queue;

import dev.cqlgate.indexer.dirty.WriteTtl;
import dev.cqlgate.indexer.rows.ExpiryTable;
import dev.cqlgate.types.ClusteringRange;
import dev.cqlgate.types.ClusteringRange.Bound;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.Slice;
import dev.cqlgate.types.TableShape;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A mark as the journal stores it: a byte of flags, a byte for the size, eight for the time, the
 * TTL and the range if the flags say so, and then the key, which has its own version byte.
 *
 * <p>A TTL is a byte for its target, four for its seconds, and one for {@code delaySeconds}. A
 * range is a tag byte, and for each bound a byte for its kind, then four for its length and its
 * value. Neither starts with a valid key version, so a release that knows neither fails to decode
 * the key, and rescans the table.
 *
 * @param prefix a whole key or a key prefix; null for every row of the table
 * @param range narrows a prefix by the next clustering column
 * @param sizeHint the approximate bytes of the write; stored as a power of two
 * @param millis when the mark was made, by the wall clock
 * @param delaySeconds how long before that time Cassandra may have run the write
 */
public record Mark(
    @Nullable RowKey prefix,
    ClusteringRange range,
    int sizeHint,
    long millis,
    @Nullable WriteTtl ttl,
    int delaySeconds) {
  private static final int HEADER_BYTES = 10;
  private static final int TTL_BYTES = 6;
  private static final int MAX_DELAY_SECONDS = 255;

  /** The flag 1 is reserved: released journals set it for a conditional write. */
  private static final int HAS_TTL = 2;

  private static final int HAS_RANGE = 4;
  private static final byte ROW_TTL = -1;
  private static final byte ELEMENTS_TTL = -2;
  private static final byte RANGE = -3;
  private static final byte OPEN = 0;
  private static final byte INCLUSIVE = 1;
  private static final byte EXCLUSIVE = 2;

  /** Returns a mark that comes from no write. */
  public static Mark of(RowKey prefix, long millis) {
    return new Mark(prefix, ClusteringRange.ALL, 1, millis, null, 0);
  }

  public static Mark ofSlice(Slice slice, long millis) {
    return new Mark(slice.prefix(), slice.range(), 1, millis, null, 0);
  }

  /** Returns a mark of the whole table, which causes a rescan. */
  public static Mark everyRow(long millis) {
    return new Mark(null, ClusteringRange.ALL, 1, millis, null, 0);
  }

  /** Returns the same mark, as if it were made at this time. */
  public Mark madeAt(long newMillis) {
    return new Mark(prefix, range, sizeHint, newMillis, ttl, 0);
  }

  /** Returns the mark of a write that ran at some time between this mark's and the given one. */
  Mark extendedTo(long endMillis) {
    long delay = Math.max(0, Math.min(MAX_DELAY_SECONDS, endMillis / 1000 - millis / 1000));
    return new Mark(prefix, range, sizeHint, endMillis, ttl, ttl == null ? 0 : (int) delay);
  }

  /** Returns the starts of the {@link ExpiryTable}'s windows in which the TTL may run out. */
  public LongStream expiryWindows() {
    if (ttl == null) {
      return LongStream.empty();
    }
    long last = millis / 1000 + ttl.seconds();
    return LongStream.iterate(
        last - delaySeconds,
        start -> start < last + ExpiryTable.WINDOW_SECONDS,
        start -> start + ExpiryTable.WINDOW_SECONDS);
  }

  /** Whether its key has this table's shape. It may be for a dropped table of the same name. */
  public boolean fits(TableShape table) {
    return prefix == null
        || (prefix.partition().components().size() == table.partitionKey().size()
            && prefix.clustering().size() <= table.clustering().size());
  }

  byte[] encode() {
    byte[] key = prefix == null ? new byte[0] : prefix.encode();
    byte[] bounds = range.equals(ClusteringRange.ALL) ? new byte[0] : encodeRange();
    ByteBuffer out =
        ByteBuffer.allocate(
                HEADER_BYTES + (ttl == null ? 0 : TTL_BYTES) + bounds.length + key.length)
            .put((byte) ((ttl == null ? 0 : HAS_TTL) | (bounds.length == 0 ? 0 : HAS_RANGE)))
            .put((byte) Integer.numberOfTrailingZeros(Integer.highestOneBit(Math.max(1, sizeHint))))
            .putLong(millis);
    if (ttl != null) {
      out.put(ttl.target() == WriteTtl.Target.ROW ? ROW_TTL : ELEMENTS_TTL)
          .putInt(ttl.seconds())
          .put((byte) delaySeconds);
    }
    return out.put(bounds).put(key).array();
  }

  private byte[] encodeRange() {
    List<Optional<Bound>> bounds = List.of(range.lower(), range.upper());
    ByteBuffer out =
        ByteBuffer.allocate(
                1
                    + bounds.stream()
                        .mapToInt(
                            each ->
                                each.map(bound -> 1 + Integer.BYTES + bound.value().remaining())
                                    .orElse(1))
                        .sum())
            .put(RANGE);
    for (Optional<Bound> each : bounds) {
      each.ifPresentOrElse(
          bound ->
              out.put(bound.inclusive() ? INCLUSIVE : EXCLUSIVE)
                  .putInt(bound.value().remaining())
                  .put(bound.value().duplicate()),
          () -> out.put(OPEN));
    }
    return out.array();
  }

  /** Decodes a record. One that this release cannot read becomes a mark of every row. */
  static Mark decode(byte[] record, long nowMillis) {
    try {
      ByteBuffer in = ByteBuffer.wrap(record);
      byte flags = in.get();
      boolean hasTtl = (flags & HAS_TTL) != 0;
      int sizeHint = 1 << in.get();
      long millis = in.getLong();
      WriteTtl ttl = hasTtl ? new WriteTtl(target(in.get()), in.getInt()) : null;
      int delay = hasTtl ? Byte.toUnsignedInt(in.get()) : 0;
      ClusteringRange range =
          (flags & HAS_RANGE) != 0 && in.get() == RANGE
              ? new ClusteringRange(bound(in), bound(in))
              : ClusteringRange.ALL;
      return new Mark(
          in.hasRemaining() ? RowKey.decode(in) : null, range, sizeHint, millis, ttl, delay);
    } catch (BufferUnderflowException
        | IndexOutOfBoundsException
        | IllegalArgumentException unreadable) {
      return everyRow(nowMillis);
    }
  }

  private static WriteTtl.Target target(byte stored) {
    return stored == ELEMENTS_TTL ? WriteTtl.Target.ELEMENTS : WriteTtl.Target.ROW;
  }

  private static Optional<Bound> bound(ByteBuffer in) {
    byte kind = in.get();
    if (kind == OPEN) {
      return Optional.empty();
    }
    int length = in.getInt();
    Bound bound = new Bound(in.slice(in.position(), length), kind == INCLUSIVE);
    in.position(in.position() + length);
    return Optional.of(bound);
  }
}
