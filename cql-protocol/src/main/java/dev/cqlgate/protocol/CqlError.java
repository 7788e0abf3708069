package dev.cqlgate.protocol;

import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import io.netty.buffer.ByteBufUtil;
import java.util.Objects;

/**
 * An error for the client, ours or Cassandra's. It is an expected outcome, so it has no stack
 * trace.
 */
public final class CqlError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int code;

  /** What follows the message for this code, such as the replica counts of a timeout. */
  private final byte[] details;

  private CqlError(int code, String message, byte[] details) {
    super(message, null, false, false);
    this.code = code;
    this.details = details;
  }

  /** An error of a code that has no details; see {@link ErrorCode}. */
  public static CqlError of(int code, String message) {
    return new CqlError(code, message, new byte[0]);
  }

  public static CqlError invalid(String message) {
    return of(ErrorCode.INVALID, message);
  }

  public static CqlError syntax(String message) {
    return of(ErrorCode.SYNTAX_ERROR, message);
  }

  public static CqlError overloaded(String message) {
    return of(ErrorCode.OVERLOADED, message);
  }

  public static CqlError server(String message) {
    return of(ErrorCode.SERVER_ERROR, message);
  }

  /** Makes the driver send the statement's text again. */
  public static CqlError unprepared(StatementId id) {
    return new CqlError(
        ErrorCode.UNPREPARED,
        "Prepared query with ID " + id + " not found; prepare it again",
        Wire.write(18, id::encode));
  }

  public static CqlError decode(Envelope envelope) {
    return Wire.read(
        envelope,
        in -> {
          ReplyHead.decode(in, envelope);
          return new CqlError(in.readInt(), Wire.readString(in), ByteBufUtil.getBytes(in));
        });
  }

  /** Whether Cassandra found fault with the statement, rather than with its own state. */
  public boolean isInvalidStatement() {
    return code == ErrorCode.INVALID || code == ErrorCode.SYNTAX_ERROR;
  }

  public int code() {
    return code;
  }

  @Override
  public String getMessage() {
    return Objects.requireNonNull(super.getMessage());
  }

  public Envelope encode(int version) {
    String message = Wire.fitString(getMessage());
    byte[] body =
        Wire.write(
            message.length() + details.length + 6,
            out -> {
              Wire.CODEC.writeString(message, out.writeInt(code));
              out.writeBytes(details);
            });
    return new Envelope(version, 0, 0, Opcode.ERROR, body);
  }
}
