package dev.cqlgate.gateway.relay;

import dev.cqlgate.gateway.framing.Compression;
import dev.cqlgate.gateway.framing.Link;
import dev.cqlgate.gateway.framing.MessageMemory;
import dev.cqlgate.gateway.framing.Peer;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.Envelope;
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
 * One connection to Cassandra, opened by its first request. Every request gets exactly one answer:
 * Cassandra's, or an error when the connection is lost. Only its event loop may use it.
 */
final class Upstream implements Link.Listener {
  /** Hears what belongs to no request. */
  interface Owner {
    /** An event, or an error about the connection as a whole. */
    default void onUnsolicited(Envelope envelope) {}

    default void onUpstreamCongestionChanged() {}

    /** Called once, after every request has had its answer. */
    default void onUpstreamLost() {}
  }

  /** Takes an answer only if there is room for its length. Otherwise it gets an error. */
  record BoundedReceiver(IntPredicate fits, Consumer<Envelope> receiver)
      implements Consumer<Envelope> {
    @Override
    public void accept(Envelope answer) {
      receiver.accept(answer);
    }
  }

  private record Unsent(Envelope request, Consumer<Envelope> onAnswer) {}

  private final EventLoop loop;
  private final Dialer dialer;
  private final MessageMemory memory;
  private final Owner owner;
  private final StreamTable streams = new StreamTable();

  /** Requests that wait for the socket, or for a free stream. */
  private final Queue<Unsent> unsent = new ArrayDeque<>();

  private @Nullable Channel channel;
  private @Nullable Link link;
  private @Nullable CqlError failure;
  private boolean dialed;
  private int version = Envelope.NEWEST_VERSION;

  Upstream(EventLoop loop, Dialer dialer, MessageMemory memory, Owner owner) {
    this.memory = memory;
    this.loop = loop;
    this.dialer = dialer;
    this.owner = owner;
  }

  EventLoop loop() {
    return loop;
  }

  /** The protocol version of the latest request. */
  int version() {
    return version;
  }

  void send(Envelope request, Consumer<Envelope> onAnswer) {
    version = request.version();
    if (failure != null) {
      onAnswer.accept(failure.encode(version));
    } else if (link != null && !streams.isFull()) {
      link.send(request.onStream(streams.open(onAnswer)));
    } else {
      unsent.add(new Unsent(request, onAnswer));
      dialOnce();
    }
  }

  /** Segments toward Cassandra are never compressed: that would cost both sides for a short hop. */
  void useSegments() {
    if (link != null) {
      link.useSegments(Compression.NONE);
    }
  }

  boolean congested() {
    return link != null && link.congested();
  }

  void setReading(boolean reading) {
    if (link != null) {
      link.setReading(reading);
    }
  }

  /** Whether the gateway showed Cassandra a certificate of its own. */
  boolean presentedCertificate() {
    SslHandler tls = channel == null ? null : channel.pipeline().get(SslHandler.class);
    return tls != null && tls.engine().getSession().getLocalCertificates() != null;
  }

  void close() {
    fail(
        CqlError.server(
            "The gateway lost its connection to Cassandra before the answer came; a write may or"
                + " may not have been applied"));
  }

  @Override
  public void onEnvelope(Envelope envelope) {
    Consumer<Envelope> onAnswer = streams.close(envelope.stream());
    if (onAnswer == null) {
      owner.onUnsolicited(envelope);
      return;
    }
    sendUnsent();
    onAnswer.accept(envelope);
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
    owner.onUpstreamCongestionChanged();
  }

  @Override
  public void onClosed() {
    close();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // both outcomes are handled
  private void dialOnce() {
    if (dialed) {
      return;
    }
    dialed = true;
    dialer
        .dial(loop)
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
    int longestAnswer =
        (int) Math.min(Integer.MAX_VALUE - 16, Runtime.getRuntime().maxMemory() / 2);
    channel = opened;
    link = new Link(opened, Peer.CASSANDRA, longestAnswer, memory, this);
    opened.pipeline().addLast(link);
    if (failure != null) {
      link.close();
    }
    sendUnsent();
  }

  private void sendUnsent() {
    while (link != null && !unsent.isEmpty() && !streams.isFull()) {
      Unsent next = unsent.remove();
      link.send(next.request.onStream(streams.open(next.onAnswer)));
    }
  }

  private void fail(CqlError cause) {
    if (failure != null) {
      return;
    }
    failure = cause;
    if (link != null) {
      link.close();
    }
    Envelope answer = cause.encode(version);
    streams.closeAll().forEach(onAnswer -> onAnswer.accept(answer));
    while (!unsent.isEmpty()) {
      unsent.remove().onAnswer.accept(answer);
    }
    owner.onUpstreamLost();
  }
}
