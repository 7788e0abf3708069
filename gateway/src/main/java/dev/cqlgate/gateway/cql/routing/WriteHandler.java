package dev.cqlgate.gateway.cql.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.gateway.cql.relay.CqlExchange;
import dev.cqlgate.gateway.cql.relay.RequestKind;
import dev.cqlgate.gateway.upstream.CqlErrors;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.Envelope;
import dev.cqlgate.protocol.QueryOptions;
import dev.cqlgate.protocol.Request;
import dev.cqlgate.protocol.Request.Batch.Child;
import dev.cqlgate.session.CassandraException;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.write.WriteAnalysis;
import dev.cqlgate.write.WritePlan;
import dev.cqlgate.write.WriteSender;
import dev.cqlgate.write.WriteService;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Hands a client's writes and batches to the write service, and relays them when it says so. */
final class WriteHandler {
  private final RoutePlanner planner;
  private final PreparedStatements prepared;
  private final WriteService service;

  /** Sends a write, and hands its reply to the consumer. */
  private interface Relay {
    void send(Consumer<Envelope> onReply);
  }

  WriteHandler(RoutePlanner planner, PreparedStatements prepared, WriteService service) {
    this.planner = planner;
    this.prepared = prepared;
    this.service = service;
  }

  void single(WritePlan plan, Request.Single request, Envelope envelope, CqlExchange exchange) {
    exchange.whenDone(
        plan.analyze(exchange.session(), request.options().values()),
        analysis ->
            run(
                List.of(analysis),
                request.options(),
                relayOf(analysis, request, envelope, exchange),
                exchange));
  }

  void batch(Envelope envelope, CqlExchange exchange) {
    exchange.setKind(RequestKind.WRITE);
    Request.Batch batch = Request.Batch.decode(envelope);
    String keyspace = exchange.keyspaceOr(batch.options().extras().keyspace());
    List<CompletableFuture<Optional<WriteAnalysis>>> found = new ArrayList<>();
    long textLength = 0;
    for (Child child : batch.children()) {
      textLength += child instanceof Request.Batch.TextChild typed ? typed.cql().length() : 0;
    }
    for (Child child : batch.children()) {
      StatementText text =
          child instanceof Request.Batch.PreparedChild known
              ? prepared.require(known.id()).text()
              : StatementText.of(((Request.Batch.TextChild) child).cql(), keyspace);
      found.add(analyze(text, textLength, child.values(), exchange));
    }
    exchange.whenDone(
        Futures.all(found),
        each -> {
          List<WriteAnalysis> analyses = each.stream().flatMap(Optional::stream).toList();
          Envelope request =
              analyses.stream().allMatch(analysis -> analysis.rewrite() == null)
                  ? envelope
                  : rewritten(batch, each).encode(exchange.version());
          run(analyses, batch.options(), onReply -> exchange.relay(request, onReply), exchange);
        });
  }

  /** A child that is no write is left for Cassandra to refuse. */
  private CompletableFuture<Optional<WriteAnalysis>> analyze(
      StatementText text, long batchLength, BoundValues values, CqlExchange exchange) {
    if (!text.isWrite()) {
      return completedFuture(Optional.empty());
    }
    return planner
        .planInBatch(text, batchLength)
        .thenCompose(
            route ->
                route instanceof Route.IndexedWrite write
                    ? write.plan().analyze(exchange.session(), values).thenApply(Optional::of)
                    : completedFuture(Optional.empty()));
  }

  private static Request.Batch rewritten(Request.Batch batch, List<Optional<WriteAnalysis>> each) {
    List<Child> children = new ArrayList<>(batch.children());
    for (int i = 0; i < children.size(); i++) {
      WriteAnalysis.Rewrite rewrite = each.get(i).map(WriteAnalysis::rewrite).orElse(null);
      if (rewrite != null) {
        children.set(i, new Request.Batch.TextChild(rewrite.cql(), rewrite.values()));
      }
    }
    return new Request.Batch(batch.type(), children, batch.options());
  }

  private static Relay relayOf(
      WriteAnalysis analysis, Request.Single request, Envelope envelope, CqlExchange exchange) {
    WriteAnalysis.Rewrite rewrite = analysis.rewrite();
    if (rewrite == null) {
      return onReply -> exchange.relay(envelope, onReply);
    }
    QueryOptions options = request.options().withValues(rewrite.values()).withMetadata();
    if (request instanceof Request.Query typed) {
      Envelope query = new Request.Query(rewrite.cql(), options).encode(exchange.version());
      return onReply ->
          exchange.relay(query, reply -> withOriginalError(typed, reply, exchange, onReply));
    }
    return onReply ->
        exchange.whenDone(
            exchange.executeInstead(rewrite.cql(), options),
            reply -> onReply.accept(reply.encode(exchange.version())),
            failure -> onReply.accept(CqlErrors.forClient(failure).encode(exchange.version())));
  }

  /**
   * A syntax error in a rewritten write would quote what the client never sent. So the client's own
   * text is validated, and its error wins.
   */
  private static void withOriginalError(
      Request.Query original, Envelope reply, CqlExchange exchange, Consumer<Envelope> next) {
    if (IndexFallback.isRefusal(reply)) {
      IndexFallback.validateText(
          original,
          exchange,
          validation -> next.accept(IndexFallback.isRefusal(validation) ? validation : reply));
    } else {
      next.accept(reply);
    }
  }

  private void run(
      List<WriteAnalysis> analyses, QueryOptions options, Relay relay, CqlExchange exchange) {
    for (WriteAnalysis analysis : analyses) {
      if (!analysis.marks().isEmpty()) {
        exchange.setKind(RequestKind.INDEXED_WRITE);
        break;
      }
    }
    WriteSender<Envelope> sender =
        new WriteSender<>() {
          @Override
          public CompletableFuture<Envelope> send() {
            CompletableFuture<Envelope> reply = new CompletableFuture<>();
            relay.send(reply::complete);
            return reply;
          }

          @Override
          public Optional<CassandraException> errorIn(Envelope reply) {
            return reply.isError()
                ? Optional.of(CqlErrors.fromCassandra(CqlError.decode(reply)))
                : Optional.empty();
          }
        };
    exchange.whenDone(
        service.send(
            exchange.session(),
            exchange.id(),
            analyses,
            options.level(),
            exchange.requestLength(),
            sender),
        exchange::reply);
  }
}
