package dev.cqlgate.gateway.upstream;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import com.datastax.oss.protocol.internal.response.result.Prepared;
import com.datastax.oss.protocol.internal.response.result.Rows;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.Envelope;
import dev.cqlgate.protocol.QueryOptions;
import dev.cqlgate.protocol.Reply;
import dev.cqlgate.protocol.Request;
import dev.cqlgate.session.Query;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.session.StatementMetadata;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValues;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sends the gateway's own statements down a connection that a user has logged in on. */
@ThreadSafe
public final class UpstreamSession implements UserSession {

  private static final QueryOptions.Extras TRACED =
      new QueryOptions.Extras(true, null, null, null, null, null);

  private final UpstreamConnection connection;
  private final PreparedIdCache ids;
  private final @Nullable String role;
  private final boolean loggedIn;

  /** Completes once the connection takes statements. */
  private final Supplier<CompletableFuture<?>> handshake;

  UpstreamSession(
      UpstreamConnection connection,
      PreparedIdCache ids,
      @Nullable String role,
      boolean loggedIn,
      Supplier<CompletableFuture<?>> handshake) {
    this.connection = connection;
    this.ids = ids;
    this.role = role;
    this.loggedIn = loggedIn;
    this.handshake = handshake;
  }

  @Override
  public Executor executor() {
    return connection.loop();
  }

  @Override
  public @Nullable String role() {
    return role;
  }

  @Override
  public boolean loggedIn() {
    return loggedIn;
  }

  @Override
  public int metadataVersion() {
    return connection.version();
  }

  @Override
  public CompletableFuture<StatementMetadata> describe(String cql) {
    return prepare(cql)
        .thenApply(
            prepared ->
                new StatementMetadata(
                    ColumnSpecs.toDefinitions(prepared.variablesMetadata.columnSpecs),
                    ColumnSpecs.toDefinitions(prepared.resultMetadata.columnSpecs)));
  }

  @Override
  public CompletableFuture<QueryResult> queryOnce(Query query) {
    return send(new Request.Query(query.cql(), optionsOf(query)), query::admitsLength)
        .thenApply(UpstreamSession::resultOf);
  }

  @Override
  public CompletableFuture<QueryResult> query(Query query) {
    return execute(query.cql(), optionsOf(query), query::admitsLength)
        .thenApply(UpstreamSession::resultOf);
  }

  @Override
  public CompletableFuture<QueryResult> writeUnjournalled(
      String cql, BoundValues values, ConsistencyLevel consistency) {
    return execute(cql, QueryOptions.at(consistency, values)).thenApply(UpstreamSession::resultOf);
  }

  /** Sends a CQL client's own request, unjournalled. */
  public CompletableFuture<Reply> send(Request request) {
    return send(request, length -> true);
  }

  /** Runs a text as a prepared statement with a CQL client's options, unjournalled. */
  public CompletableFuture<Reply> execute(String cql, QueryOptions options) {
    return execute(cql, options, length -> true);
  }

  private CompletableFuture<Reply> execute(
      String cql, QueryOptions options, IntPredicate admitsLength) {
    PreparedIdCache.Ids known = ids.find(cql);
    return known == null
        ? prepareAndExecute(cql, options, admitsLength)
        : unlessUnprepared(
            execute(known, options, admitsLength),
            () -> prepareAndExecute(cql, options, admitsLength));
  }

  /** Falls back to plain text, since a schema change can evict the statement again at once. */
  private CompletableFuture<Reply> prepareAndExecute(
      String cql, QueryOptions options, IntPredicate admitsLength) {
    return prepare(cql)
        .thenCompose(
            prepared ->
                unlessUnprepared(
                    execute(ids.put(cql, prepared), options, admitsLength),
                    () -> send(new Request.Query(cql, options), admitsLength)));
  }

  private CompletableFuture<Prepared> prepare(String cql) {
    return send(new Request.Prepare(cql, null)).thenApply(reply -> (Prepared) reply.result());
  }

  private CompletableFuture<Reply> execute(
      PreparedIdCache.Ids known, QueryOptions options, IntPredicate admitsLength) {
    return send(
        new Request.Execute(known.statement(), known.resultMetadata(), options), admitsLength);
  }

  private CompletableFuture<Reply> send(Request request, IntPredicate admitsLength) {
    return handshake
        .get()
        .thenCompose(
            ready -> {
              CompletableFuture<Reply> result = new CompletableFuture<>();
              connection.sendFromAnyThread(
                  request.encode(connection.version()),
                  new UpstreamConnection.BoundedReceiver(
                      admitsLength, reply -> complete(result, reply)));
              return result;
            });
  }

  private static CompletableFuture<Reply> unlessUnprepared(
      CompletableFuture<Reply> attempt, Supplier<CompletableFuture<Reply>> fallback) {
    return attempt.exceptionallyCompose(
        failure ->
            Futures.unwrap(failure).getCause() instanceof CqlError error
                    && error.code() == ErrorCode.UNPREPARED
                ? fallback.get()
                : failedFuture(failure));
  }

  private static void complete(CompletableFuture<Reply> result, Envelope reply) {
    try {
      result.complete(Reply.decode(reply));
    } catch (CqlError error) {
      result.completeExceptionally(CqlErrors.fromCassandra(error));
    } catch (RuntimeException e) {
      result.completeExceptionally(e);
    }
  }

  private static QueryOptions optionsOf(Query query) {
    QueryOptions options = QueryOptions.at(query.consistency(), query.values());
    return query.isTraced() ? options.withExtras(TRACED) : options;
  }

  private static QueryResult resultOf(Reply reply) {
    return reply.result() instanceof Rows rows
        ? new QueryResult(
            ColumnSpecs.toDefinitions(rows.getMetadata().columnSpecs),
            rows.getData(),
            reply.warnings(),
            reply.tracingId())
        : new QueryResult(List.of(), List.of(), reply.warnings(), reply.tracingId());
  }
}
