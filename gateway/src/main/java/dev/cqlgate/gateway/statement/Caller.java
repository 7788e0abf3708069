package dev.cqlgate.gateway.statement;

import com.datastax.oss.protocol.internal.response.result.Prepared;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.QueryOptions;
import dev.cqlgate.gateway.protocol.Reply;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A client's own connection to Cassandra, on which its permissions and masking apply.
 *
 * <p>Any thread may call these methods. Their futures complete on {@link #eventLoop()}, and fail
 * with a {@link CqlError}. Name tables with their keyspace, since the client may change its own at
 * any time. There is one instance for each connection, so it can be a weak key.
 */
public interface Caller {
  int protocolVersion();

  /** The connection's thread, which nothing may block. */
  ScheduledExecutorService eventLoop();

  /** The role that logged in, or null where there was no login by password. */
  @Nullable String role();

  /** Whether Cassandra asked this connection to log in. */
  boolean loggedIn();

  /** The gateway's address as this client reached it, where it came through the CQL port. */
  default Optional<InetSocketAddress> dialedAddress() {
    return Optional.empty();
  }

  /** Runs a statement as text. */
  CompletableFuture<Reply> query(String cql, QueryOptions options);

  /** Asks Cassandra to judge and describe a statement. The answer is never a cached one. */
  CompletableFuture<Prepared> prepare(String cql);

  /** Runs a statement that recurs, and prepares it whenever Cassandra does not know it. */
  CompletableFuture<Reply> execute(String cql, QueryOptions options);

  /**
   * The same, for an answer that may be large.
   *
   * @param fits is asked with the answer's length. If it says no, the answer is skipped unread, and
   *     the future fails.
   */
  default CompletableFuture<Reply> execute(String cql, QueryOptions options, IntPredicate fits) {
    return execute(cql, options);
  }

  /**
   * Runs the action once the client has taken the answers so far, or has gone. That includes an
   * answer that the event loop's current task is about to give.
   */
  default void afterAnswers(Runnable action) {
    action.run();
  }
}
