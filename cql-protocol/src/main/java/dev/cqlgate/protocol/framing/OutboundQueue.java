package dev.cqlgate.protocol.framing;

import com.datastax.oss.protocol.internal.Segment;
import dev.cqlgate.protocol.Envelope;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Envelopes that wait to be written, taken out in chunks of one segment's size. Small envelopes
 * share a chunk, and a huge one never needs more direct memory than a chunk.
 */
final class OutboundQueue {
  /**
   * Bytes that the taker now owns.
   *
   * @param selfContained whether they are whole envelopes, rather than a piece of a large one
   */
  record Chunk(ByteBuf bytes, boolean selfContained) {}

  private static final int CHUNK_LENGTH = Segment.MAX_PAYLOAD_LENGTH;
  private static final int FIRST_VERSION_WITH_WIDE_STREAMS = 3;

  private final PeerKind peer;
  private final MemoryBudget budget;
  private final Queue<Envelope> queue = new ArrayDeque<>();

  /** How much of the first envelope's body has gone out already. */
  private int sent;

  OutboundQueue(PeerKind peer, MemoryBudget budget) {
    this.budget = budget;
    this.peer = peer;
  }

  void add(Envelope envelope) {
    queue.add(envelope);
    budget.charge(envelope.body().length);
  }

  boolean isEmpty() {
    return queue.isEmpty();
  }

  void clear() {
    while (!queue.isEmpty()) {
      removeFirst();
    }
  }

  Chunk take(ByteBufAllocator allocator) {
    int count = 0;
    int length = 0;
    for (Envelope envelope : queue) {
      if (envelope.body().length > CHUNK_LENGTH - length - EnvelopeReader.HEADER_LENGTH) {
        break;
      }
      length += EnvelopeReader.HEADER_LENGTH + envelope.body().length;
      count++;
    }
    if (count == 0) {
      return takePiece(allocator.ioBuffer(CHUNK_LENGTH));
    }
    ByteBuf out = allocator.ioBuffer(length);
    for (int i = 0; i < count; i++) {
      Envelope envelope = removeFirst();
      writeHeader(envelope, out);
      out.writeBytes(envelope.body());
    }
    return new Chunk(out, true);
  }

  private Chunk takePiece(ByteBuf out) {
    Envelope large = queue.element();
    if (sent == 0) {
      writeHeader(large, out);
    }
    int count = Math.min(large.body().length - sent, CHUNK_LENGTH - out.readableBytes());
    out.writeBytes(large.body(), sent, count);
    sent += count;
    if (sent == large.body().length) {
      removeFirst();
      sent = 0;
    }
    return new Chunk(out, false);
  }

  private Envelope removeFirst() {
    Envelope first = queue.remove();
    budget.refund(first.body().length);
    return first;
  }

  private void writeHeader(Envelope envelope, ByteBuf out) {
    out.writeByte(envelope.version() | peer.outboundDirection()).writeByte(envelope.flags());
    if (envelope.version() >= FIRST_VERSION_WITH_WIDE_STREAMS) {
      out.writeShort(envelope.stream());
    } else {
      out.writeByte(envelope.stream()); // only ever the refusal of such a version
    }
    out.writeByte(envelope.opcode()).writeInt(envelope.body().length);
  }
}
