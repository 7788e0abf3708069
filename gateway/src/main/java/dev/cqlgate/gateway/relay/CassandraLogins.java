package dev.cqlgate.gateway.relay;

import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import dev.cqlgate.gateway.framing.MessageMemory;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.Envelope;
import dev.cqlgate.gateway.protocol.Handshakes;
import dev.cqlgate.gateway.statement.Caller;
import dev.cqlgate.gateway.statement.Logins;
import dev.cqlgate.gateway.statement.Logins.Login;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Opens connections to Cassandra that belong to no CQL client. */
public final class CassandraLogins implements Logins {
  private record OpenLogin(Upstream upstream, Caller caller) implements Login {
    @Override
    public void close() {
      hangUp(upstream);
    }
  }

  private record Requirement(boolean required, long askedNanos) {}

  /** Every Cassandra since 2.2 speaks it, and it needs no segments. */
  private static final int VERSION = 4;

  private static final long TIMEOUT_SECONDS = 10;
  private static final long MEMORY_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final EventLoops loops;
  private final Dialer dialer;
  private final MessageMemory memory = MessageMemory.ofHeap();

  private volatile @Nullable Requirement requirement;

  private CassandraLogins(EventLoops loops, CassandraNodes nodes) {
    this.loops = loops;
    this.dialer = new Dialer(nodes);
  }

  /** Learns at once whether a login is needed, so that the status page can show a later outage. */
  public static CassandraLogins start(EventLoops loops, CassandraNodes nodes) {
    CassandraLogins logins = new CassandraLogins(loops, nodes);
    logins.required().exceptionally(askedAgainLater -> true).join();
    return logins;
  }

  @Override
  public CompletableFuture<Boolean> required() {
    Requirement known = requirement;
    if (known != null && System.nanoTime() - known.askedNanos < MEMORY_NANOS) {
      return CompletableFuture.completedFuture(known.required);
    }
    Upstream upstream = newUpstream();
    return send(upstream, Handshakes.plainStartup(VERSION))
        .whenComplete((answer, failure) -> hangUp(upstream))
        .thenApply(
            answer -> {
              boolean required = answer.opcode() == Opcode.AUTHENTICATE;
              requirement = new Requirement(required, System.nanoTime());
              return required;
            })
        .exceptionallyCompose(
            failure ->
                known == null
                    ? CompletableFuture.failedFuture(failure)
                    : CompletableFuture.completedFuture(known.required));
  }

  @Override
  public CompletableFuture<Login> open(String user, String password) {
    Upstream upstream = newUpstream();
    return send(upstream, Handshakes.plainStartup(VERSION))
        .thenCompose(
            answer -> {
              if (answer.opcode() == Opcode.READY) {
                return CompletableFuture.completedFuture(login(upstream, null));
              }
              Handshake.refuseCertificateLogin(answer, upstream);
              return send(upstream, Handshakes.passwordLogin(VERSION, user, password))
                  .thenApply(accepted -> login(upstream, user));
            })
        .whenComplete(
            (login, failure) -> {
              if (failure != null) {
                hangUp(upstream);
              }
            });
  }

  private Upstream newUpstream() {
    return new Upstream(loops.group().next(), dialer, memory, new Upstream.Owner() {});
  }

  private static Login login(Upstream upstream, @Nullable String role) {
    UpstreamCaller.Identity identity = new UpstreamCaller.Identity(role, role != null, null);
    return new OpenLogin(
        upstream,
        new UpstreamCaller(upstream, UpstreamCaller.newIdCache(), identity, Runnable::run));
  }

  private static CompletableFuture<Envelope> send(Upstream upstream, Envelope request) {
    CompletableFuture<Envelope> answered = new CompletableFuture<>();
    upstream.loop().execute(() -> upstream.send(request, answered::complete));
    Envelope late = CqlError.server("Cassandra did not answer a login in time").encode(VERSION);
    return answered
        .completeOnTimeout(late, TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .thenApply(
            answer -> {
              if (answer.isError()) {
                throw CqlError.decode(answer);
              }
              return answer;
            });
  }

  private static void hangUp(Upstream upstream) {
    upstream.loop().execute(upstream::close);
  }
}
