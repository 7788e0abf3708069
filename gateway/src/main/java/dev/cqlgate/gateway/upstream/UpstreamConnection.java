package dev.cqlgate.gateway.upstream;

import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.Envelope;
import dev.cqlgate.protocol.HandshakeMessages;
import dev.cqlgate.protocol.framing.Compression;
import dev.cqlgate.protocol.framing.EnvelopeChannel;
import dev.cqlgate.protocol.framing.MessageMemory;
import dev.cqlgate.protocol.framing.PeerKind;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslHandler;
import java.util.ArrayDeque;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One connection to Cassandra, opened by its first request. Every request gets exactly one reply:
 * Cassandra's, or an error when the connection is lost. Only its event loop may use it, except
 * where a method says otherwise.
 */
public final class UpstreamConnection implements EnvelopeChannel.Listener {
  /** Receives what belongs to no request. */
  public interface Listener {
    /** An event, or an error about the connection as a whole. */
    default void onUnsolicited(Envelope envelope) {}

    default void onUpstreamCongestionChanged() {}

    /** Called once, after every request has had its reply. */
    default void onUpstreamLost() {}
  }

  /** Takes a reply only if there is room for its length. Otherwise it gets an error. */
  record BoundedReceiver(IntPredicate fits, Consumer<Envelope> receiver)
      implements Consumer<Envelope> {
    @Override
    public void accept(Envelope reply) {
      receiver.accept(reply);
    }
  }

  private record Unsent(Envelope request, Consumer<Envelope> onReply) {}

  private final EventLoop loop;
  private final Connector connector;
  private final MessageMemory memory;
  private final Listener listener;
  private final StreamTable streams = new StreamTable();

  /** Requests that wait for the socket, or for a free stream. */
  private final Queue<Unsent> unsent = new ArrayDeque<>();

  private @Nullable Channel channel;
  private @Nullable EnvelopeChannel envelopes;
  private volatile @Nullable CqlError failure;
  private boolean connecting;
  private volatile int version = Envelope.NEWEST_VERSION;

  UpstreamConnection(EventLoop loop, Connector connector, MessageMemory memory, Listener listener) {
    this.memory = memory;
    this.loop = loop;
    this.connector = connector;
    this.listener = listener;
  }

  public EventLoop loop() {
    return loop;
  }

  /** The protocol version of the latest request. Any thread may ask. */
  int version() {
    return version;
  }

  public void send(Envelope request, Consumer<Envelope> onReply) {
    if (version != request.version()) {
      version = request.version();
    }
    if (failure != null) {
      onReply.accept(failure.encode(version));
    } else if (envelopes != null && !streams.isFull()) {
      envelopes.send(request.onStream(streams.open(onReply)));
    } else {
      unsent.add(new Unsent(request, onReply));
      connectOnce();
    }
  }

  void sendFromAnyThread(Envelope request, Consumer<Envelope> onReply) {
    if (loop.inEventLoop()) {
      send(request, onReply);
    } else {
      loop.execute(() -> send(request, onReply));
    }
  }

  /** Any thread may ask. */
  boolean isOpen() {
    return failure == null;
  }

  /** Segments toward Cassandra are never compressed: that would cost both sides for a short hop. */
  public void useSegments() {
    if (envelopes != null) {
      envelopes.useSegments(Compression.NONE);
    }
  }

  public boolean congested() {
    return envelopes != null && envelopes.congested();
  }

  public void setReading(boolean reading) {
    if (envelopes != null) {
      envelopes.setReading(reading);
    }
  }

  /**
   * Closes the connection if Cassandra would log in by the gateway's own certificate. It would take
   * every client for the gateway then, whatever their password.
   *
   * @throws CqlError in that case
   */
  public void refuseCertificateLogin(Envelope authenticate) {
    SslHandler tls = channel == null ? null : channel.pipeline().get(SslHandler.class);
    if (HandshakeMessages.authenticator(authenticate).contains("MutualTls")
        && tls != null
        && tls.engine().getSession().getLocalCertificates() != null) {
      close();
      throw CqlError.of(
          ErrorCode.AUTH_ERROR,
          "Cassandra logs in by certificate, and would take every client for the gateway. Remove"
              + " cassandra.tls.keystore from the gateway's settings, and log in by password");
    }
  }

  public void close() {
    fail(
        CqlError.server(
            "The gateway lost its connection to Cassandra before the answer came; a write may or"
                + " may not have been applied"));
  }

  @Override
  public void onEnvelope(Envelope envelope) {
    Consumer<Envelope> onReply = streams.close(envelope.stream());
    if (onReply == null) {
      listener.onUnsolicited(envelope);
      return;
    }
    sendUnsent();
    onReply.accept(envelope);
  }

  @Override
  public boolean accepts(int stream, int length) {
    return !(streams.peek(stream) instanceof BoundedReceiver receiver)
        || receiver.fits.test(length);
  }

  @Override
  public void onOversized(Envelope header, int length) {
    CqlError error =
        CqlError.invalid(
            ("Cassandra's answer has %d bytes, more than this gateway's heap can relay. Use a"
                    + " smaller page size, or give the gateway more memory")
                .formatted(length));
    onEnvelope(error.encode(version).onStream(header.stream()));
  }

  @Override
  public void onMalformed(CqlError error, OptionalInt replyVersion) {
    fail(CqlError.server("The gateway cannot read Cassandra's answer: " + error.getMessage()));
  }

  @Override
  public void onFlowChanged() {
    listener.onUpstreamCongestionChanged();
  }

  @Override
  public void onClosed() {
    close();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // both outcomes are handled
  private void connectOnce() {
    if (connecting) {
      return;
    }
    connecting = true;
    connector
        .connect(loop)
        .whenComplete(
            (opened, error) -> {
              if (error != null) {
                fail((CqlError) error);
              } else {
                attach(opened);
              }
            });
  }

  private void attach(Channel opened) {
    // Cassandra bounds no answer, so only one that would endanger other clients is refused.
    int maxReply = (int) Math.min(Integer.MAX_VALUE - 16, Runtime.getRuntime().maxMemory() / 2);
    channel = opened;
    envelopes = new EnvelopeChannel(opened, PeerKind.CASSANDRA, maxReply, memory, this);
    opened.pipeline().addLast(envelopes);
    if (failure != null) {
      envelopes.close();
    }
    sendUnsent();
  }

  private void sendUnsent() {
    while (envelopes != null && !unsent.isEmpty() && !streams.isFull()) {
      Unsent next = unsent.remove();
      envelopes.send(next.request.onStream(streams.open(next.onReply)));
    }
  }

  private void fail(CqlError cause) {
    if (failure != null) {
      return;
    }
    failure = cause;
    if (envelopes != null) {
      envelopes.close();
    }
    Envelope reply = cause.encode(version);
    streams.closeAll().forEach(onReply -> onReply.accept(reply));
    while (!unsent.isEmpty()) {
      unsent.remove().onReply.accept(reply);
    }
    listener.onUpstreamLost();
  }
}
