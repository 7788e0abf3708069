package dev.cqlgate.protocol;

import com.datastax.oss.protocol.internal.Message;
import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import com.datastax.oss.protocol.internal.response.Result;
import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import com.datastax.oss.protocol.internal.response.result.DefaultRows;
import com.datastax.oss.protocol.internal.response.result.Rows;
import com.datastax.oss.protocol.internal.response.result.RowsMetadata;
import com.datastax.oss.protocol.internal.response.result.SetKeyspace;
import dev.cqlgate.types.PackedRows;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A successful reply to a statement. Its cells stay the bytes that Cassandra sent, and a null cell
 * is a null element. Encoding leaves out what the client's protocol version cannot carry, and the
 * payload where there are warnings.
 *
 * @param tracingId only ever one that Cassandra issued, because cqlsh goes off to fetch the trace
 */
public record Reply(
    Result result,
    List<String> warnings,
    Map<String, ByteBuffer> payload,
    @Nullable UUID tracingId) {

  public static final Reply VOID =
      of(com.datastax.oss.protocol.internal.response.result.Void.INSTANCE);

  private static final List<Message.Codec> CODECS =
      List.of(new Result.Codec(3), new Result.Codec(4), new Result.Codec(5));

  public static Reply of(Result result) {
    return new Reply(result, List.of(), Map.of(), null);
  }

  /** A page of rows; the last one where there is no paging state. */
  public static Reply ofRows(
      List<ColumnSpec> columns,
      Collection<List<ByteBuffer>> rows,
      @Nullable ByteBuffer pagingState) {
    RowsMetadata metadata = new RowsMetadata(columns, pagingState, null, null);
    return of(
        new DefaultRows(
            metadata, rows instanceof PackedRows packed ? packed : new ArrayDeque<>(rows)));
  }

  /**
   * Reads Cassandra's reply.
   *
   * @throws CqlError where it is an error
   */
  public static Reply decode(Envelope envelope) {
    if (envelope.isError()) {
      throw CqlError.decode(envelope);
    }
    return Wire.read(
        envelope,
        in -> {
          ReplyHead head = ReplyHead.decode(in, envelope);
          Result result = (Result) codec(envelope.version()).decode(in, Wire.CODEC);
          return new Reply(result, head.warnings(), head.payload(), head.tracingId());
        });
  }

  /** The keyspace that a USE chose, if this is its reply and it succeeded. */
  public static Optional<String> chosenKeyspace(Envelope reply) {
    return !reply.isError() && decode(reply).result instanceof SetKeyspace chosen
        ? Optional.of(chosen.keyspace)
        : Optional.empty();
  }

  /** The id in a successful reply to PREPARE. The metadata behind it stays unread. */
  public static StatementId preparedId(Envelope reply) {
    return Wire.read(
        reply,
        in -> {
          ReplyHead.decode(in, reply);
          return StatementId.decode(in.skipBytes(Integer.BYTES));
        });
  }

  public Envelope encode(int version) {
    ReplyHead head = new ReplyHead(tracingId, warnings, payload);
    int flags = head.flags(version);
    Message.Codec codec = codec(version);
    byte[] start = Wire.write(0, out -> head.encode(out, flags));
    // With the exact length, a large body is neither grown nor copied.
    byte[] body =
        Wire.write(
            start.length + codec.encodedSize(result),
            out -> codec.encode(out.writeBytes(start), result, Wire.CODEC));
    return new Envelope(version, flags, 0, Opcode.RESULT, body);
  }

  /** The result of a SELECT. */
  public Rows rows() {
    if (result instanceof Rows rows) {
      return rows;
    }
    throw new IllegalStateException("Expected rows, got " + result);
  }

  public Reply withResult(Result newResult) {
    return new Reply(newResult, warnings, payload, tracingId);
  }

  public Reply plusWarnings(Collection<String> more) {
    List<String> all = new ArrayList<>(warnings);
    all.addAll(more);
    return new Reply(result, List.copyOf(all), payload, tracingId);
  }

  private static Message.Codec codec(int version) {
    return CODECS.get(version - Envelope.OLDEST_VERSION);
  }
}
