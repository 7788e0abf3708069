package dev.cqlgate.gateway.cql.routing;

import dev.cqlgate.protocol.Envelope;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;

/** One end of a connection in protocol version 4, which the test drives by hand. */
record EnvelopeSocket(Socket socket, boolean isServer) implements AutoCloseable {
  static final int VERSION = 4;
  private static final int REPLY_BIT = 0x80;

  void send(Envelope envelope) throws IOException {
    socket
        .getOutputStream()
        .write(
            ByteBuffer.allocate(9 + envelope.body().length)
                .put((byte) (VERSION | (isServer ? REPLY_BIT : 0)))
                .put((byte) envelope.flags())
                .putShort((short) envelope.stream())
                .put((byte) envelope.opcode())
                .putInt(envelope.body().length)
                .put(envelope.body())
                .array());
  }

  Envelope receive() throws IOException {
    socket.setSoTimeout(30_000);
    DataInputStream in = new DataInputStream(socket.getInputStream());
    return new Envelope(
        in.readUnsignedByte() & ~REPLY_BIT,
        in.readUnsignedByte(),
        in.readShort(),
        in.readUnsignedByte(),
        in.readNBytes(in.readInt()));
  }

  /** Replies to the next request, and returns that request. */
  Envelope replyWith(Envelope reply) throws IOException {
    Envelope request = receive();
    send(reply.onStream(request.stream()));
    return request;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
