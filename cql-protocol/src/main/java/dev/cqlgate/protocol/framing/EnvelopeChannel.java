package dev.cqlgate.protocol.framing;

import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.Envelope;
import dev.cqlgate.protocol.MalformedMessageException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.DecoderException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One socket, seen as envelopes in and envelopes out. Only its event loop may use it. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write or close ends in channelInactive
public final class EnvelopeChannel extends ChannelInboundHandlerAdapter {
  /** Receives the events of the socket. */
  public interface Listener extends EnvelopeSink {
    /**
     * The peer broke the protocol, and nothing more will be read.
     *
     * @param replyVersion the version that the peer can read a reply in, where that is known
     */
    void onMalformed(CqlError error, OptionalInt replyVersion);

    /** The peer has fallen behind or caught up, or has been given room for a large message. */
    void onFlowChanged();

    void onClosed();
  }

  private static final Logger LOG = LoggerFactory.getLogger(EnvelopeChannel.class);
  private static final long CLOSE_GRACE_SECONDS = 2;

  private final Channel channel;
  private final Listener listener;
  private final EnvelopeReader reader;
  private final OutboundQueue outbound;
  private final Runnable flushTask = this::flush;

  private final Queue<Runnable> afterWriting = new ArrayDeque<>();
  private @Nullable Segments segments;
  private boolean flushScheduled;
  private boolean readingWanted = true;
  private long bytesMoved;
  private boolean congested;
  private boolean ignoringInput;
  private boolean closing;

  /** The caller adds this handler to the channel's pipeline. */
  public EnvelopeChannel(
      Channel channel, PeerKind peer, int maxLength, MessageMemory memory, Listener listener) {
    this.channel = channel;
    this.listener = listener;
    this.reader =
        new EnvelopeReader(
            peer,
            maxLength,
            bytes -> memory.from(peer).claim(bytes, this::resumeReading),
            listener);
    this.outbound = new OutboundQueue(peer, memory.toward(peer));
  }

  /** Queues an envelope. All that one turn of the event loop queues leaves in one write. */
  public void send(Envelope envelope) {
    if (!closing) {
      outbound.add(envelope);
      scheduleFlush();
    }
  }

  /** Runs the action once all that this turn of the event loop queues is written, or dropped. */
  public void afterWriting(Runnable action) {
    afterWriting.add(action);
    scheduleFlush();
  }

  /** Switches to version 5's framing. What was queued before this call is sent without segments. */
  public void useSegments(Compression compression) {
    while (!outbound.isEmpty()) {
      writeChunk();
    }
    segments = new Segments(channel.alloc(), compression);
  }

  /** Whether the peer reads more slowly than we write. */
  public boolean congested() {
    return congested;
  }

  /** Whether heap is tied up by what the peer has yet to read, or to finish sending. */
  public boolean holdsMemory() {
    return congested || reader.holdsRoom();
  }

  /** Whether it is up to the peer to free that memory. */
  public boolean awaitsPeer() {
    return congested || (reader.holdsRoom() && readingWanted);
  }

  /** All that has been read and written. */
  public long bytesMoved() {
    return bytesMoved;
  }

  public void setReading(boolean reading) {
    readingWanted = reading;
    boolean now = reading && !reader.waitsForRoom();
    if (!closing && channel.config().isAutoRead() != now) {
      channel.config().setAutoRead(now);
    }
  }

  /**
   * Writes what is queued, then ends the connection. Input is drained meanwhile, because closing
   * over unread bytes resets the connection and can destroy the last reply.
   */
  public void closeAfterWriting() {
    if (closing) {
      return;
    }
    channel.config().setAutoRead(true);
    closing = true;
    ignoringInput = true;
    scheduleFlush();
  }

  public void close() {
    closing = true;
    ignoringInput = true;
    channel.close();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    read((ByteBuf) message);
  }

  private void read(ByteBuf in) {
    bytesMoved += in.readableBytes();
    try {
      while (!ignoringInput && segments == null && in.isReadable()) {
        reader.read(in);
      }
      if (!ignoringInput && segments != null) {
        segments.read(in, reader);
      }
      setReading(readingWanted);
    } catch (UnsupportedVersionException e) {
      // Cassandra answers versions 1 and 2 in their own layout, and all others in its newest.
      boolean ancient = e.version() == 1 || e.version() == 2;
      refuse(e, OptionalInt.of(ancient ? e.version() : Envelope.NEWEST_VERSION));
    } catch (MalformedMessageException e) {
      refuse(e, reader.lastVersion());
    } finally {
      in.release();
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (channel.isWritable()) {
      scheduleFlush();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    closing = true;
    ignoringInput = true;
    congested = false;
    reader.reset();
    outbound.clear();
    runAfterWriting();
    if (segments != null) {
      segments.release();
    }
    listener.onClosed();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException || cause instanceof DecoderException) {
      LOG.debug("{} ended: {}", channel, cause.toString());
    } else {
      LOG.error("Closing {} after an unexpected fault", channel, cause);
    }
    close();
  }

  private void refuse(RuntimeException fault, OptionalInt replyVersion) {
    LOG.debug("{} broke the protocol: {}", channel, fault.getMessage());
    ignoringInput = true;
    listener.onMalformed(
        CqlError.of(ErrorCode.PROTOCOL_ERROR, String.valueOf(fault.getMessage())), replyVersion);
  }

  /** Any thread may grant room. */
  private void resumeReading() {
    if (channel.isActive()) {
      channel
          .eventLoop()
          .execute(
              () -> {
                read(Unpooled.EMPTY_BUFFER);
                listener.onFlowChanged();
              });
    }
  }

  private void scheduleFlush() {
    if (!flushScheduled) {
      flushScheduled = true;
      channel.eventLoop().execute(flushTask);
    }
  }

  private void flush() {
    flushScheduled = false;
    while (!outbound.isEmpty() && channel.isWritable()) {
      writeChunk();
    }
    channel.flush();
    boolean behind = !channel.isWritable() || !outbound.isEmpty();
    if (congested != behind && channel.isActive()) {
      congested = behind;
      listener.onFlowChanged();
    }
    if (!behind || !channel.isActive()) {
      runAfterWriting();
    }
    if (closing && outbound.isEmpty() && channel.isActive()) {
      channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(written -> endOutput());
    }
  }

  private void runAfterWriting() {
    while (!afterWriting.isEmpty()) {
      afterWriting.remove().run();
    }
  }

  private void writeChunk() {
    OutboundQueue.Chunk chunk = outbound.take(channel.alloc());
    bytesMoved += chunk.bytes().readableBytes();
    if (segments == null) {
      channel.write(chunk.bytes(), channel.voidPromise());
      return;
    }
    for (Object part : segments.encode(chunk.bytes(), chunk.selfContained())) {
      channel.write(part, channel.voidPromise());
    }
  }

  private void endOutput() {
    if (channel instanceof DuplexChannel socket && channel.isActive()) {
      socket.shutdownOutput();
      channel.eventLoop().schedule(this::close, CLOSE_GRACE_SECONDS, TimeUnit.SECONDS);
    } else {
      channel.close();
    }
  }
}
