package dev.cqlgate.protocol;

import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import dev.cqlgate.types.BoundValues;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The requests that carry statements. Decoding and encoding keep every option, unset included. */
public sealed interface Request {
  /** The request on stream 0; the connection that sends it picks the real one. */
  Envelope encode(int version);

  /** A request that runs one statement. */
  sealed interface Single extends Request {
    QueryOptions options();

    Single withOptions(QueryOptions newOptions);
  }

  /** A statement as text. */
  record Query(String cql, QueryOptions options) implements Single {
    @Override
    public Query withOptions(QueryOptions newOptions) {
      return new Query(cql, newOptions);
    }

    public static Query decode(Envelope envelope) {
      return Wire.read(
          envelope,
          in -> {
            ByteBuffer payload = Wire.readPayload(in, envelope);
            return new Query(Wire.readLongString(in), QueryOptions.decode(in, envelope, payload));
          });
    }

    @Override
    public Envelope encode(int version) {
      return envelope(version, Opcode.QUERY, options, out -> Wire.CODEC.writeLongString(cql, out));
    }
  }

  /** A statement to prepare. From version 5 on, a keyspace may override the connection's. */
  record Prepare(String cql, @Nullable String keyspace) implements Request {
    private static final int WITH_KEYSPACE = 0x01;

    public static Prepare decode(Envelope envelope) {
      return Wire.readRequest(
          envelope,
          in -> {
            String cql = Wire.readLongString(in);
            boolean withKeyspace = envelope.version() >= 5 && (in.readInt() & WITH_KEYSPACE) != 0;
            return new Prepare(cql, withKeyspace ? Wire.readString(in) : null);
          });
    }

    @Override
    public Envelope encode(int version) {
      byte[] body =
          Wire.write(
              cql.length() + 8,
              out -> {
                Wire.CODEC.writeLongString(cql, out);
                if (version >= 5 && keyspace != null) {
                  Wire.CODEC.writeString(keyspace, out.writeInt(WITH_KEYSPACE));
                } else if (version >= 5) {
                  out.writeInt(0);
                }
              });
      return new Envelope(version, 0, 0, Opcode.PREPARE, body);
    }
  }

  /** A prepared statement. The id of its result's metadata travels from version 5 on. */
  record Execute(StatementId id, StatementId resultMetadataId, QueryOptions options)
      implements Single {
    /** Matches no metadata, so that Cassandra sends the columns. */
    public static final StatementId NO_METADATA_ID = new StatementId(new byte[16]);

    @Override
    public Execute withOptions(QueryOptions newOptions) {
      return new Execute(id, resultMetadataId, newOptions);
    }

    /** Reads no further than the id, which is all that the relay needs of most executions. */
    public static StatementId idOf(Envelope envelope) {
      return Wire.readRequest(envelope, StatementId::decode);
    }

    public static Execute decode(Envelope envelope) {
      return Wire.read(
          envelope,
          in -> {
            ByteBuffer payload = Wire.readPayload(in, envelope);
            return new Execute(
                StatementId.decode(in),
                envelope.version() >= 5 ? StatementId.decode(in) : NO_METADATA_ID,
                QueryOptions.decode(in, envelope, payload));
          });
    }

    @Override
    public Envelope encode(int version) {
      return envelope(
          version,
          Opcode.EXECUTE,
          options,
          out -> {
            id.encode(out);
            if (version >= 5) {
              resultMetadataId.encode(out);
            }
          });
    }
  }

  /** Several writes, logged, unlogged or of counters as {@code type} says. */
  record Batch(int type, List<Child> children, QueryOptions options) implements Request {
    private static final int TEXT = 0;
    private static final int PREPARED = 1;

    /** One write of a batch. */
    public sealed interface Child {
      BoundValues values();
    }

    /** A write given as text. */
    public record TextChild(String cql, BoundValues values) implements Child {}

    /** A write given by its prepared id. */
    public record PreparedChild(StatementId id, BoundValues values) implements Child {}

    public static Batch decode(Envelope envelope) {
      return Wire.read(
          envelope,
          in -> {
            ByteBuffer payload = Wire.readPayload(in, envelope);
            int type = in.readUnsignedByte();
            List<Child> children = new ArrayList<>();
            for (int left = in.readUnsignedShort(); left > 0; left--) {
              children.add(decodeChild(in, envelope.version()));
            }
            return new Batch(type, children, QueryOptions.decode(in, envelope, payload));
          });
    }

    private static Child decodeChild(ByteBuf in, int version) {
      int kind = in.readUnsignedByte();
      return switch (kind) {
        case TEXT -> new TextChild(Wire.readLongString(in), Wire.readValues(in, version, false));
        case PREPARED ->
            new PreparedChild(StatementId.decode(in), Wire.readValues(in, version, false));
        default ->
            throw new MalformedMessageException(
                "Invalid query kind in BATCH messages. Must be 0 or 1 but got " + kind);
      };
    }

    @Override
    public Envelope encode(int version) {
      return envelope(
          version,
          Opcode.BATCH,
          options,
          out -> {
            out.writeByte(type).writeShort(children.size());
            for (Child child : children) {
              if (child instanceof TextChild text) {
                Wire.CODEC.writeLongString(text.cql(), out.writeByte(TEXT));
              } else if (child instanceof PreparedChild prepared) {
                prepared.id().encode(out.writeByte(PREPARED));
              }
              Wire.writeValues(child.values(), out);
            }
          });
    }
  }

  private static Envelope envelope(
      int version, int opcode, QueryOptions options, Consumer<ByteBuf> statement) {
    ByteBuffer payload = options.extras().payload();
    int flags =
        (options.extras().traced() ? Envelope.TRACED : 0)
            | (payload != null ? Envelope.CUSTOM_PAYLOAD : 0);
    byte[] body =
        Wire.write(
            128,
            out -> {
              if (payload != null) {
                out.writeBytes(payload.duplicate());
              }
              statement.accept(out);
              options.encode(out, version);
            });
    return new Envelope(version, flags, 0, opcode, body);
  }
}
