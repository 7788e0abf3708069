package dev.cqlgate.gateway.upstream;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.gateway.net.EventLoops;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.Envelope;
import dev.cqlgate.protocol.HandshakeMessages;
import dev.cqlgate.protocol.framing.MessageMemory;
import dev.cqlgate.session.SessionFactory;
import dev.cqlgate.session.UserSession;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Logs in to Cassandra for users who have no CQL connection. */
@ThreadSafe
public final class UpstreamSessionFactory implements SessionFactory {
  private record Opened(UpstreamConnection upstream, UserSession session) implements Connection {
    @Override
    public boolean isOpen() {
      return upstream.isOpen();
    }

    @Override
    public void close() {
      disconnect(upstream);
    }
  }

  /** Every supported Cassandra speaks it, and it needs no segments. */
  private static final int VERSION = 4;

  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final EventLoops loops;
  private final UpstreamFactory upstreams;
  private final LoginRequirement requirement;

  private UpstreamSessionFactory(EventLoops loops, CassandraNodes nodes, Clock clock) {
    this.loops = loops;
    this.upstreams = new UpstreamFactory(nodes, MessageMemory.ofHeap());
    this.requirement = new LoginRequirement(this::askWhetherLoginIsNeeded, clock);
  }

  /** Asks at once whether a login is needed, so that the status page works in a later outage. */
  public static UpstreamSessionFactory start(EventLoops loops, CassandraNodes nodes, Clock clock) {
    UpstreamSessionFactory factory = new UpstreamSessionFactory(loops, nodes, clock);
    factory.requiresLogin().exceptionally(askedAgainLater -> true).join();
    return factory;
  }

  @Override
  public CompletableFuture<Boolean> requiresLogin() {
    return requirement.get();
  }

  private CompletableFuture<Boolean> askWhetherLoginIsNeeded() {
    UpstreamConnection upstream = newConnection();
    return send(upstream, HandshakeMessages.plainStartup(VERSION))
        .whenComplete((reply, failure) -> disconnect(upstream))
        .thenApply(reply -> reply.opcode() == Opcode.AUTHENTICATE)
        .exceptionallyCompose(failure -> failed(upstream, failure));
  }

  @Override
  public CompletableFuture<Connection> logIn(String user, String password) {
    UpstreamConnection upstream = newConnection();
    return send(upstream, HandshakeMessages.plainStartup(VERSION))
        .thenCompose(
            reply -> {
              if (reply.opcode() == Opcode.READY) {
                return completedFuture(opened(upstream, null));
              }
              upstream.refuseCertificateLogin(reply);
              return send(upstream, HandshakeMessages.passwordLogin(VERSION, user, password))
                  .thenApply(accepted -> opened(upstream, user));
            })
        .exceptionallyCompose(failure -> failed(upstream, failure));
  }

  @Override
  public Connection anonymous() {
    UpstreamConnection upstream = newConnection();
    return new Opened(
        upstream,
        upstreams.newLazySession(
            upstream,
            () ->
                send(upstream, HandshakeMessages.plainStartup(VERSION))
                    .exceptionallyCompose(failure -> failed(upstream, failure))));
  }

  private UpstreamConnection newConnection() {
    return upstreams.newConnection(loops.group().next(), new UpstreamConnection.Listener() {});
  }

  private Connection opened(UpstreamConnection upstream, @Nullable String role) {
    return new Opened(upstream, upstreams.newSession(upstream, role, role != null));
  }

  private static CompletableFuture<Envelope> send(UpstreamConnection upstream, Envelope request) {
    CompletableFuture<Envelope> replied = new CompletableFuture<>();
    upstream.sendFromAnyThread(request, replied::complete);
    Envelope late = CqlError.server("Cassandra did not answer a login in time").encode(VERSION);
    return replied
        .completeOnTimeout(late, TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
        .thenApply(
            reply -> {
              if (reply.isError()) {
                throw CqlError.decode(reply);
              }
              return reply;
            });
  }

  private static <T> CompletableFuture<T> failed(UpstreamConnection upstream, Throwable failure) {
    disconnect(upstream);
    return failedFuture(
        Futures.unwrap(failure) instanceof CqlError error
            ? CqlErrors.fromCassandra(error)
            : failure);
  }

  private static void disconnect(UpstreamConnection upstream) {
    if (!upstream.loop().isShuttingDown()) {
      upstream.loop().execute(upstream::close);
    }
  }
}
