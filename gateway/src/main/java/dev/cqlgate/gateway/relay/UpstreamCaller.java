package dev.cqlgate.gateway.relay;

import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import com.datastax.oss.protocol.internal.response.result.Prepared;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.Envelope;
import dev.cqlgate.gateway.protocol.QueryOptions;
import dev.cqlgate.gateway.protocol.Reply;
import dev.cqlgate.gateway.protocol.Request;
import dev.cqlgate.gateway.protocol.StatementId;
import dev.cqlgate.gateway.statement.Caller;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sends the gateway's own requests down a client's connection to Cassandra. */
final class UpstreamCaller implements Caller {
  /** What Cassandra calls one of the gateway's statements. */
  record Ids(StatementId statement, StatementId resultMetadata) {}

  /** Who the client is, and how it came. */
  record Identity(@Nullable String role, boolean loggedIn, @Nullable InetSocketAddress dialed) {}

  private static final int REMEMBERED_CHARACTERS = 2 << 20;

  private final Upstream upstream;
  private final Cache<String, Ids> idsByText;
  private final Identity identity;
  private final Executor afterAnswers;

  UpstreamCaller(
      Upstream upstream, Cache<String, Ids> idsByText, Identity identity, Executor afterAnswers) {
    this.afterAnswers = afterAnswers;
    this.upstream = upstream;
    this.idsByText = idsByText;
    this.identity = identity;
  }

  /** Connections can share one, because Cassandra checks permissions at each execution. */
  static Cache<String, Ids> newIdCache() {
    return Caffeine.newBuilder()
        .maximumWeight(REMEMBERED_CHARACTERS)
        .weigher((String cql, Ids ids) -> cql.length() + 100)
        .executor(Runnable::run)
        .build();
  }

  @Override
  public int protocolVersion() {
    return upstream.version();
  }

  @Override
  public ScheduledExecutorService eventLoop() {
    return upstream.loop();
  }

  @Override
  public @Nullable String role() {
    return identity.role;
  }

  @Override
  public boolean loggedIn() {
    return identity.loggedIn;
  }

  @Override
  public Optional<InetSocketAddress> dialedAddress() {
    return Optional.ofNullable(identity.dialed);
  }

  @Override
  public CompletableFuture<Reply> query(String cql, QueryOptions options) {
    return send(new Request.Query(cql, options));
  }

  @Override
  public CompletableFuture<Prepared> prepare(String cql) {
    return send(new Request.Prepare(cql, null)).thenApply(reply -> (Prepared) reply.result());
  }

  @Override
  public CompletableFuture<Reply> execute(String cql, QueryOptions options) {
    return execute(cql, options, length -> true);
  }

  @Override
  public CompletableFuture<Reply> execute(String cql, QueryOptions options, IntPredicate fits) {
    Ids known = idsByText.getIfPresent(cql);
    if (known == null) {
      return prepareAndExecute(cql, options, fits);
    }
    return unlessUnprepared(
        execute(known, options, fits), () -> prepareAndExecute(cql, options, fits));
  }

  @Override
  public void afterAnswers(Runnable action) {
    afterAnswers.execute(action);
  }

  /** Sends any request, and decodes the answer. */
  CompletableFuture<Reply> send(Request request) {
    return send(request, length -> true);
  }

  private CompletableFuture<Reply> send(Request request, IntPredicate fits) {
    CompletableFuture<Reply> reply = new CompletableFuture<>();
    Envelope envelope = request.encode(upstream.version());
    Runnable sending =
        () ->
            upstream.send(
                envelope, new Upstream.BoundedReceiver(fits, answer -> complete(reply, answer)));
    if (upstream.loop().inEventLoop()) {
      sending.run();
    } else {
      upstream.loop().execute(sending);
    }
    return reply;
  }

  /** A schema change can evict the statement again at once, and the client must never hear so. */
  private CompletableFuture<Reply> prepareAndExecute(
      String cql, QueryOptions options, IntPredicate fits) {
    return prepare(cql)
        .thenCompose(
            prepared -> {
              byte[] metadataId = prepared.resultMetadataId;
              Ids ids =
                  new Ids(
                      new StatementId(prepared.preparedQueryId),
                      metadataId == null
                          ? Request.Execute.NO_METADATA_ID
                          : new StatementId(metadataId));
              idsByText.put(cql, ids);
              return unlessUnprepared(
                  execute(ids, options, fits), () -> send(new Request.Query(cql, options), fits));
            });
  }

  private CompletableFuture<Reply> execute(Ids ids, QueryOptions options, IntPredicate fits) {
    return send(new Request.Execute(ids.statement, ids.resultMetadata, options), fits);
  }

  private static CompletableFuture<Reply> unlessUnprepared(
      CompletableFuture<Reply> attempt, Supplier<CompletableFuture<Reply>> fallback) {
    return attempt.exceptionallyCompose(
        failure ->
            CqlError.hasCode(failure, ErrorCode.UNPREPARED)
                ? fallback.get()
                : CompletableFuture.failedFuture(failure));
  }

  private static void complete(CompletableFuture<Reply> reply, Envelope answer) {
    try {
      reply.complete(Reply.decode(answer));
    } catch (RuntimeException e) {
      reply.completeExceptionally(e);
    }
  }
}
