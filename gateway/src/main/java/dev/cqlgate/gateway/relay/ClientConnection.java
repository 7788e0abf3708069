package dev.cqlgate.gateway.relay;

import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import dev.cqlgate.gateway.framing.EnvelopeSink;
import dev.cqlgate.gateway.framing.Link;
import dev.cqlgate.gateway.framing.Peer;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.Envelope;
import dev.cqlgate.gateway.protocol.MalformedMessageException;
import dev.cqlgate.gateway.protocol.NodeEvent;
import io.netty.channel.Channel;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A client's socket and its connection to Cassandra, which share one event loop. Only that loop may
 * use it. Each side is read only while the other can take more.
 */
final class ClientConnection implements Link.Listener, Upstream.Owner {
  /** Longer than any of Cassandra's default timeouts for a read or a write. */
  private static final Duration FAREWELL = Duration.ofSeconds(30);

  private final RelayContext context;
  private final InetSocketAddress dialed;
  private final Link link;
  private final Upstream upstream;
  private final Handshake handshake;
  private final StallWatch stalls;
  private final RequestOrder order = new RequestOrder();
  private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
  private final EnvelopeSink inflated = new Inflated();

  /** Requests that arrived behind one that runs alone. */
  private final Queue<Envelope> held = new ArrayDeque<>();

  private @Nullable UpstreamCaller caller;
  private @Nullable String keyspace;

  private @Nullable Future<?> farewellTimer;

  /** The answer to every new request, once the connection is to end after those in flight. */
  private @Nullable CqlError refusal;

  private boolean lingering;
  private boolean clientGone;
  private int inFlight;
  private long inFlightBytes;

  ClientConnection(Channel channel, RelayContext context) {
    this.context = context;
    this.dialed = (InetSocketAddress) channel.localAddress();
    this.link =
        new Link(channel, Peer.CLIENT, context.limits().frameBytes(), context.memory(), this);
    this.upstream = new Upstream(channel.eventLoop(), context.dialer(), context.memory(), this);
    this.stalls = new StallWatch(link, upstream.loop(), context, this::dropAsStalled);
    this.handshake = new Handshake(link, upstream, this::onReady);
    channel.pipeline().addLast(link);
  }

  Upstream upstream() {
    return upstream;
  }

  RequestOrder order() {
    return order;
  }

  UpstreamCaller caller() {
    return Objects.requireNonNull(caller, "Statements are handled only after the login");
  }

  @Nullable String keyspace() {
    return keyspace;
  }

  void useKeyspace(String chosen) {
    keyspace = chosen;
  }

  /** Completes when both sockets are closed and no request is left. */
  CompletableFuture<@Nullable Void> ended() {
    return ended;
  }

  void announce(NodeEvent event) {
    if (handshake.registeredFor(event.type())) {
      link.send(event.encode(handshake.version()));
    }
  }

  /** Answers the requests in flight, refuses later ones, and then closes. */
  void endAfterInFlight(CqlError forNewRequests) {
    if (refusal == null) {
      refusal = forNewRequests;
      farewellTimer = abortAfter(FAREWELL, () -> {});
      upstream.loop().execute(this::resume);
    }
  }

  /** The same, but requests that are on the wire for this long still get their refusal. */
  @SuppressWarnings("FutureReturnValueIgnored") // nothing cancels the wait
  void endAfterInFlight(CqlError forNewRequests, Duration linger) {
    lingering = true;
    endAfterInFlight(forNewRequests);
    Runnable goOn =
        () -> {
          lingering = false;
          resume();
        };
    upstream.loop().schedule(goOn, linger.toMillis(), TimeUnit.MILLISECONDS);
  }

  void dropAsMalformed() {
    context.metrics().droppedMalformed();
    endAfterInFlight(
        CqlError.of(ErrorCode.PROTOCOL_ERROR, "The connection is closing after a malformed frame"));
  }

  /** Closes both sockets unless the returned timer is cancelled in time. */
  Future<?> abortAfter(Duration delay, Runnable onAbort) {
    Runnable abort =
        () -> {
          onAbort.run();
          link.close();
          upstream.close();
        };
    return upstream.loop().schedule(abort, delay.toMillis(), TimeUnit.MILLISECONDS);
  }

  void finish(Exchange exchange, Envelope answer) {
    link.send(handshake.compression().deflate(answer));
    context
        .metrics()
        .answered(exchange.kind(), System.nanoTime() - exchange.arrivedNanos(), answer.isError());
    inFlight--;
    inFlightBytes -= exchange.requestLength();
    order.finished(exchange);
    if (held.isEmpty() && refusal == null) {
      adjustFlow();
    } else {
      upstream.loop().execute(this::resume); // not now: whoever answered is still at work
    }
  }

  @Override
  public void onEnvelope(Envelope request) {
    if (order.blocked() || !held.isEmpty()) {
      held.add(request);
    } else {
      dispatch(request);
    }
    adjustFlow();
  }

  @Override
  public void onOversized(Envelope header, int length) {
    // Cassandra's words and code, and as there the connection goes on.
    open(header)
        .fail(
            CqlError.invalid(
                "Request is too big: length %d exceeds maximum allowed length %d (the gateway's limits.frame_size)."
                    .formatted(length, context.limits().frameBytes())));
  }

  @Override
  public void onMalformed(CqlError error, OptionalInt replyVersion) {
    int version =
        handshake.started() ? handshake.version() : replyVersion.orElse(Envelope.NEWEST_VERSION);
    link.send(error.encode(version));
    if (handshake.started()) {
      context.metrics().droppedMalformed(); // before that, it is mostly a driver stepping down
    }
    endAfterInFlight(error);
  }

  @Override
  public void onFlowChanged() {
    stalls.start();
    adjustFlow();
  }

  /** The answers to its last writes still matter to the index, so Cassandra's side lingers. */
  @Override
  public void onClosed() {
    clientGone = true;
    endAfterInFlight(CqlError.server("The client has gone"));
    resume();
  }

  @Override
  public void onUnsolicited(Envelope envelope) {
    if (envelope.opcode() == Opcode.EVENT) {
      if (NodeEvent.isSchemaChange(envelope)) {
        link.send(envelope);
      }
    } else if (envelope.stream() == 0) {
      link.send(envelope);
    }
  }

  @Override
  public void onUpstreamCongestionChanged() {
    adjustFlow();
  }

  /** A new connection would need the client's login, so the driver must come again. */
  @Override
  public void onUpstreamLost() {
    endAfterInFlight(CqlError.of(ErrorCode.IS_BOOTSTRAPPING, "The gateway lost Cassandra's node"));
  }

  private void onReady(@Nullable String role, boolean loggedIn) {
    caller =
        new UpstreamCaller(
            upstream,
            context.ownStatements(),
            new UpstreamCaller.Identity(role, loggedIn, dialed),
            link::afterWriting);
  }

  private void dropAsStalled() {
    context.metrics().droppedStalled();
    link.close();
    upstream.close();
  }

  private void dispatch(Envelope request) {
    try {
      // A few compressed bytes can become a large request without having waited for room.
      if (context.memory().requests().isOverdrawnBy(handshake.compression().growthOf(request))) {
        open(request)
            .fail(
                CqlError.overloaded("The gateway has too many large requests. Try again shortly"));
        return;
      }
      handshake.compression().inflate(request, context.limits().frameBytes(), inflated);
    } catch (MalformedMessageException e) {
      open(request).fail(e);
    }
  }

  private Exchange open(Envelope request) {
    Exchange exchange = new Exchange(this, request, context.memory().requests());
    inFlight++;
    inFlightBytes += exchange.requestLength();
    return exchange;
  }

  private void route(Envelope request, Exchange exchange) {
    if (refusal != null) {
      throw refusal;
    }
    boolean statement = handshake.admit(request);
    if (caller == null) {
      order.runAlone(exchange, () -> handshake.handle(request, exchange));
    } else if (statement) {
      context.handler().handle(request, exchange);
    } else {
      handshake.handle(request, exchange);
    }
  }

  private void resume() {
    while (!held.isEmpty() && !order.blocked()) {
      dispatch(held.remove());
    }
    adjustFlow();
    if (refusal != null && inFlight == 0 && !lingering) {
      link.closeAfterWriting();
      upstream.close();
      if (clientGone) {
        Objects.requireNonNull(farewellTimer).cancel(false);
        ended.complete(null);
      }
    }
  }

  private void adjustFlow() {
    boolean full = inFlight > StreamTable.CAPACITY || inFlightBytes > context.limits().frameBytes();
    link.setReading(!full && held.isEmpty() && !link.congested() && !upstream.congested());
    upstream.setReading(!link.congested());
  }

  /** Takes requests once they are decompressed. */
  private final class Inflated implements EnvelopeSink {
    @Override
    public void onEnvelope(Envelope request) {
      Exchange exchange = open(request);
      exchange.guarded(() -> route(request, exchange));
    }

    @Override
    public void onOversized(Envelope header, int length) {
      ClientConnection.this.onOversized(header, length);
    }
  }
}
