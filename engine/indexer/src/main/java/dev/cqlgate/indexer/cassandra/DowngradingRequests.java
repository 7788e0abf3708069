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

/** Runs a statement at its consistency level, or else on as many replicas as will answer. */
public final class DowngradingRequests {
  private DowngradingRequests() {}

  /**
   * One page of a result.
   *
   * @param weakened whether fewer replicas took part than were asked for
   */
  public record Answer(AsyncResultSet page, boolean weakened) {}

  /** The statement must be safe to repeat. */
  public static CompletableFuture<Answer> send(
      CqlSession session, Statement<?> statement, ConsistencyLevel level) {
    return send(session, statement.setIdempotent(true), level, false);
  }

  /** As {@link #send}, at QUORUM, and waits: for the gateways' own small tables. */
  public static AsyncResultSet atQuorum(CqlSession session, Statement<?> statement) {
    return Blocking.get(send(session, statement, ConsistencyLevel.QUORUM)).page();
  }

  private static CompletableFuture<Answer> send(
      CqlSession session, Statement<?> statement, ConsistencyLevel level, boolean weakened) {
    return session
        .executeAsync(statement.setConsistencyLevel(level))
        .toCompletableFuture()
        .thenApply(page -> new Answer(page, weakened))
        .exceptionallyCompose(
            failure ->
                weaker(level, Futures.unwrap(failure))
                    .map(next -> send(session, statement, next, true))
                    .orElseGet(() -> CompletableFuture.failedFuture(failure)));
  }

  /** The level that the replicas which did answer can meet. */
  static Optional<ConsistencyLevel> weaker(ConsistencyLevel tried, Throwable failure) {
    if (failure instanceof UnavailableException unavailable) {
      return levelFor(unavailable.getAlive(), unavailable.getRequired(), tried);
    }
    if (failure instanceof QueryConsistencyException missed) {
      return levelFor(missed.getReceived(), missed.getBlockFor(), tried);
    }
    if (failure instanceof AllNodesFailedException all) {
      return NodeErrors.of(all).flatMap(each -> weaker(tried, each).stream()).findFirst();
    }
    return Optional.empty();
  }

  private static Optional<ConsistencyLevel> levelFor(int had, int needed, ConsistencyLevel tried) {
    if (had <= 0 || had >= needed) {
      return Optional.empty();
    }
    return Optional.of(
        switch (had) {
          case 1 -> ConsistencyLevel.ONE;
          case 2 -> ConsistencyLevel.TWO;
          case 3 -> ConsistencyLevel.THREE;
          default ->
              tried.equals(ConsistencyLevel.ALL) ? ConsistencyLevel.QUORUM : ConsistencyLevel.THREE;
        });
  }
}
