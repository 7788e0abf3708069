package dev.cqlgate.protocol;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.DefaultConsistencyLevel;
import dev.cqlgate.types.BoundValues;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What accompanies a statement in a request.
 *
 * @param consistency the protocol's code of the consistency level
 * @param pageSize zero or less where the client does not page
 */
public record QueryOptions(
    int consistency,
    BoundValues values,
    boolean skipMetadata,
    int pageSize,
    @Nullable ByteBuffer pagingState,
    Extras extras) {

  /**
   * The options that the gateway hands on more than it uses.
   *
   * @param keyspace overrides the connection's, from version 5 on
   * @param payload the bytes of a custom payload
   */
  public record Extras(
      boolean traced,
      @Nullable ByteBuffer payload,
      @Nullable Integer serialConsistency,
      @Nullable Long timestamp,
      @Nullable String keyspace,
      @Nullable Integer nowInSeconds) {
    public static final Extras NONE = new Extras(false, null, null, null, null, null);
  }

  private static final int VALUES = 0x01;
  private static final int SKIP_METADATA = 0x02;
  private static final int PAGE_SIZE = 0x04;
  private static final int PAGING_STATE = 0x08;
  private static final int SERIAL_CONSISTENCY = 0x10;
  private static final int TIMESTAMP = 0x20;
  private static final int NAMES = 0x40;
  private static final int KEYSPACE = 0x80;
  private static final int NOW_IN_SECONDS = 0x100;

  private static final Map<Integer, ConsistencyLevel> LEVELS =
      Stream.of(DefaultConsistencyLevel.values())
          .collect(
              Collectors.toUnmodifiableMap(
                  DefaultConsistencyLevel::getProtocolCode, level -> level));

  /** A code that the protocol does not define. It is relayed, and Cassandra refuses it. */
  private record UnknownLevel(int getProtocolCode) implements ConsistencyLevel {
    @Override
    public String name() {
      return Integer.toString(getProtocolCode);
    }

    @Override
    public boolean isDcLocal() {
      return false;
    }

    @Override
    public boolean isSerial() {
      return false;
    }
  }

  /** Options for an unpaged request. */
  public static QueryOptions at(ConsistencyLevel level, BoundValues values) {
    return new QueryOptions(level.getProtocolCode(), values, false, 0, null, Extras.NONE);
  }

  public ConsistencyLevel level() {
    ConsistencyLevel known = LEVELS.get(consistency);
    return known != null ? known : new UnknownLevel(consistency);
  }

  public QueryOptions withValues(BoundValues newValues) {
    return new QueryOptions(consistency, newValues, skipMetadata, pageSize, pagingState, extras);
  }

  public QueryOptions withPage(int size, @Nullable ByteBuffer state) {
    return new QueryOptions(consistency, values, skipMetadata, size, state, extras);
  }

  public QueryOptions withExtras(Extras newExtras) {
    return new QueryOptions(consistency, values, skipMetadata, pageSize, pagingState, newExtras);
  }

  /** Asks for the result's column metadata, even where the client did not. */
  public QueryOptions withMetadata() {
    return new QueryOptions(consistency, values, false, pageSize, pagingState, extras);
  }

  /** A BATCH ends in the same layout, and merely never sets the flags of values and paging. */
  static QueryOptions decode(ByteBuf in, Envelope envelope, @Nullable ByteBuffer payload) {
    int version = envelope.version();
    int consistency = in.readUnsignedShort();
    int flags = version >= 5 ? in.readInt() : in.readUnsignedByte();
    BoundValues values =
        has(flags, VALUES) ? Wire.readValues(in, version, has(flags, NAMES)) : BoundValues.NONE;
    int pageSize = has(flags, PAGE_SIZE) ? in.readInt() : 0;
    ByteBuffer pagingState = has(flags, PAGING_STATE) ? Wire.readBytes(in) : null;
    Extras extras =
        new Extras(
            envelope.has(Envelope.TRACED),
            payload,
            has(flags, SERIAL_CONSISTENCY) ? in.readUnsignedShort() : null,
            has(flags, TIMESTAMP) ? in.readLong() : null,
            has(flags, KEYSPACE) ? Wire.readString(in) : null,
            has(flags, NOW_IN_SECONDS) ? in.readInt() : null);
    return new QueryOptions(
        consistency, values, has(flags, SKIP_METADATA), pageSize, pagingState, extras);
  }

  void encode(ByteBuf out, int version) {
    out.writeShort(consistency);
    if (version >= 5) {
      out.writeInt(flags());
    } else {
      out.writeByte(flags());
    }
    if (!values.values().isEmpty()) {
      Wire.writeValues(values, out);
    }
    if (pageSize > 0) {
      out.writeInt(pageSize);
    }
    if (pagingState != null) {
      Wire.CODEC.writeBytes(pagingState, out);
    }
    if (extras.serialConsistency != null) {
      out.writeShort(extras.serialConsistency);
    }
    if (extras.timestamp != null) {
      out.writeLong(extras.timestamp);
    }
    if (extras.keyspace != null) {
      Wire.CODEC.writeString(extras.keyspace, out);
    }
    if (extras.nowInSeconds != null) {
      out.writeInt(extras.nowInSeconds);
    }
  }

  private int flags() {
    return (values.values().isEmpty() ? 0 : VALUES)
        | (values.named() ? NAMES : 0)
        | (skipMetadata ? SKIP_METADATA : 0)
        | (pageSize > 0 ? PAGE_SIZE : 0)
        | (pagingState != null ? PAGING_STATE : 0)
        | (extras.serialConsistency != null ? SERIAL_CONSISTENCY : 0)
        | (extras.timestamp != null ? TIMESTAMP : 0)
        | (extras.keyspace != null ? KEYSPACE : 0)
        | (extras.nowInSeconds != null ? NOW_IN_SECONDS : 0);
  }

  private static boolean has(int flags, int flag) {
    return (flags & flag) != 0;
  }
}
