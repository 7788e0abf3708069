package dev.cqlgate.solrapi.update;

import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.search.IndexFreshness;
import dev.cqlgate.search.SearchService;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.TableId;
import dev.cqlgate.write.WriteService;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * What all updates share.
 *
 * @param parser may block, and reads large bodies
 * @param timeout how long one step may take: a write, a commit, or a wait for memory
 * @param maxNesting of the query of a delete
 */
public record UpdateServices(
    IndexCatalog catalog,
    SearchService searches,
    WriteService writes,
    IndexFreshness freshness,
    Executor parser,
    Duration timeout,
    int maxNesting,
    Clock clock,
    MeterRegistry meters) {

  /** Completes, on the session's thread, once earlier writes are searchable. */
  CompletableFuture<Void> commit(UserSession session, TableId table) {
    return freshness
        .commit(table, timeout)
        .whenCompleteAsync((done, failure) -> {}, session.executor())
        .exceptionally(
            failure -> {
              throw new RequestException(
                  ErrorKind.UNAVAILABLE, String.valueOf(Futures.unwrap(failure).getMessage()));
            });
  }

  /** Fails a step that Cassandra does not answer. It completes on the session's thread. */
  <T> CompletableFuture<T> inTime(UserSession session, CompletableFuture<T> step) {
    return step.orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS)
        .handleAsync(
            (result, failure) -> {
              if (failure instanceof TimeoutException) {
                throw new RequestException(
                    ErrorKind.UNAVAILABLE,
                    "Cassandra did not answer within %s ms, the gateway's sync.commit_timeout"
                        .formatted(timeout.toMillis()));
              } else if (failure != null) {
                throw new CompletionException(Futures.unwrap(failure));
              }
              return result;
            },
            session.executor());
  }
}
