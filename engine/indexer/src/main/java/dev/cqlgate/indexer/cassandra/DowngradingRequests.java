package dev.cqlgate.indexer.cassandra;

import com.datastax.oss.driver.api.core.AllNodesFailedException;
import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.Statement;
import com.datastax.oss.driver.api.core.servererrors.QueryConsistencyException;
import com.datastax.oss.driver.api.core.servererrors.UnavailableException;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Futures;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Runs a statement at its consistency level, or else at the level that the live replicas can meet.
 */
public final class DowngradingRequests {
  private DowngradingRequests() {}

  /**
   * One page of a result.
   *
   * @param downgraded whether fewer replicas took part than were requested
   */
  public record PageReply(AsyncResultSet page, boolean downgraded) {}

  /** Sends a statement, which must be idempotent. */
  public static CompletableFuture<PageReply> send(
      CqlSession session, Statement<?> statement, ConsistencyLevel level) {
    return send(session, statement.setIdempotent(true), level, false);
  }

  /** As {@link #send} at QUORUM, but blocks. It is meant for the gateways' own small tables. */
  public static AsyncResultSet atQuorum(CqlSession session, Statement<?> statement) {
    return Blocking.get(send(session, statement, ConsistencyLevel.QUORUM)).page();
  }

  private static CompletableFuture<PageReply> send(
      CqlSession session, Statement<?> statement, ConsistencyLevel level, boolean downgraded) {
    return session
        .executeAsync(statement.setConsistencyLevel(level))
        .toCompletableFuture()
        .thenApply(page -> new PageReply(page, downgraded))
        .exceptionallyCompose(
            failure ->
                downgrade(level, Futures.unwrap(failure))
                    .map(next -> send(session, statement, next, true))
                    .orElseGet(() -> CompletableFuture.failedFuture(failure)));
  }

  /** Returns the level that the replicas which replied can meet, if a retry at it makes sense. */
  static Optional<ConsistencyLevel> downgrade(ConsistencyLevel tried, Throwable failure) {
    if (failure instanceof UnavailableException unavailable) {
      return levelFor(unavailable.getAlive(), unavailable.getRequired(), tried);
    }
    if (failure instanceof QueryConsistencyException missed) {
      return levelFor(missed.getReceived(), missed.getBlockFor(), tried);
    }
    if (failure instanceof AllNodesFailedException all) {
      return NodeErrors.of(all).flatMap(each -> downgrade(tried, each).stream()).findFirst();
    }
    return Optional.empty();
  }

  private static Optional<ConsistencyLevel> levelFor(
      int available, int needed, ConsistencyLevel tried) {
    if (available <= 0 || available >= needed) {
      return Optional.empty();
    }
    return Optional.of(
        switch (available) {
          case 1 -> ConsistencyLevel.ONE;
          case 2 -> ConsistencyLevel.TWO;
          case 3 -> ConsistencyLevel.THREE;
          default ->
              tried.equals(ConsistencyLevel.ALL) ? ConsistencyLevel.QUORUM : ConsistencyLevel.THREE;
        });
  }
}
