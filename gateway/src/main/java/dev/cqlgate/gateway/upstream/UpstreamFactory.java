package dev.cqlgate.gateway.upstream;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.protocol.framing.MessageMemory;
import dev.cqlgate.session.UserSession;
import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the connections to Cassandra of one port, and their sessions. They share a memory budget.
 */
@ThreadSafe
public final class UpstreamFactory {
  private static final CompletableFuture<?> READY = CompletableFuture.allOf();

  private final Connector connector;
  private final MessageMemory memory;
  private final PreparedIdCache ids = new PreparedIdCache();

  public UpstreamFactory(CassandraNodes nodes, MessageMemory memory) {
    this.connector = new Connector(nodes);
    this.memory = memory;
  }

  public UpstreamConnection newConnection(EventLoop loop, UpstreamConnection.Listener listener) {
    return new UpstreamConnection(loop, connector, memory, listener);
  }

  /**
   * For a connection that has finished its handshake. See {@link UserSession} for the parameters.
   */
  public UpstreamSession newSession(
      UpstreamConnection connection, @Nullable String role, boolean loggedIn) {
    return new UpstreamSession(connection, ids, role, loggedIn, () -> READY);
  }

  /** For a connection without a login, whose handshake is put off until its first request. */
  UpstreamSession newLazySession(
      UpstreamConnection connection, Supplier<CompletableFuture<?>> handshake) {
    CompletableFuture<@Nullable Void> firstUse = new CompletableFuture<>();
    CompletableFuture<?> ready = firstUse.thenCompose(used -> handshake.get());
    return new UpstreamSession(
        connection,
        ids,
        null,
        false,
        () -> {
          firstUse.complete(null);
          return ready;
        });
  }
}
