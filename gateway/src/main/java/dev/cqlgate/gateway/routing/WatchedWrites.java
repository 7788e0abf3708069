package dev.cqlgate.gateway.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import dev.cqlgate.gateway.protocol.BoundValues;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.Envelope;
import dev.cqlgate.gateway.protocol.QueryOptions;
import dev.cqlgate.gateway.protocol.Request;
import dev.cqlgate.gateway.protocol.Request.Batch.Child;
import dev.cqlgate.gateway.relay.Exchange;
import dev.cqlgate.gateway.relay.RequestKind;
import dev.cqlgate.gateway.statement.Futures;
import dev.cqlgate.gateway.write.Inspection;
import dev.cqlgate.gateway.write.WritePlan;
import dev.cqlgate.indexer.sync.DirtyMark;
import dev.cqlgate.indexer.sync.PendingWrite.Outcome;
import dev.cqlgate.indexer.sync.WriteWatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Takes a write to an indexed table through its steps: find its rows, journal them, send it to
 * Cassandra, tell the indexer how it ended, and only then answer the client.
 */
final class WatchedWrites {
  /** Sends a write, and hands on whatever answers it. */
  private interface Sending {
    void send(Consumer<Envelope> onAnswer);
  }

  /** Cassandra gives these before it changes anything. After any other, the write may land. */
  private static final Set<Integer> REFUSALS =
      Set.of(
          ErrorCode.SYNTAX_ERROR,
          ErrorCode.INVALID,
          ErrorCode.UNAUTHORIZED,
          ErrorCode.UNPREPARED,
          ErrorCode.FUNCTION_FAILURE,
          ErrorCode.PROTOCOL_ERROR);

  private final Planner planner;
  private final PreparedStatements prepared;
  private final WriteWatcher watcher;

  WatchedWrites(Planner planner, PreparedStatements prepared, WriteWatcher watcher) {
    this.planner = planner;
    this.prepared = prepared;
    this.watcher = watcher;
  }

  void single(WritePlan plan, Request.Single request, Envelope envelope, Exchange exchange) {
    exchange.after(
        plan.inspect(exchange.caller(), request.options().values()),
        inspection ->
            follow(
                List.of(inspection),
                request.options(),
                sending(inspection, request, envelope, exchange),
                exchange));
  }

  void batch(Envelope envelope, Exchange exchange) {
    exchange.is(RequestKind.WRITE);
    Request.Batch batch = Request.Batch.decode(envelope);
    String keyspace = exchange.keyspaceOr(batch.options().extras().keyspace());
    List<CompletableFuture<Optional<Inspection>>> found = new ArrayList<>();
    long textLength = 0;
    for (Child child : batch.children()) {
      textLength += child instanceof Request.Batch.TextChild typed ? typed.cql().length() : 0;
    }
    for (Child child : batch.children()) {
      StatementText text =
          child instanceof Request.Batch.PreparedChild known
              ? prepared.require(known.id()).text()
              : StatementText.of(((Request.Batch.TextChild) child).cql(), keyspace);
      found.add(inspect(text, textLength, child.values(), exchange));
    }
    exchange.after(
        Futures.all(found),
        each -> {
          List<Inspection> inspections = each.stream().flatMap(Optional::stream).toList();
          Envelope request =
              inspections.stream().allMatch(inspection -> inspection.rewrite() == null)
                  ? envelope
                  : rewritten(batch, each).encode(exchange.version());
          follow(
              inspections,
              batch.options(),
              onAnswer -> exchange.relay(request, onAnswer),
              exchange);
        });
  }

  /** A child that is no write is left for Cassandra to refuse. */
  private CompletableFuture<Optional<Inspection>> inspect(
      StatementText text, long batchLength, BoundValues values, Exchange exchange) {
    if (!text.isWrite()) {
      return completedFuture(Optional.empty());
    }
    return planner
        .planInBatch(text, batchLength)
        .thenCompose(
            route ->
                route instanceof Route.Watched write
                    ? write.plan().inspect(exchange.caller(), values).thenApply(Optional::of)
                    : completedFuture(Optional.empty()));
  }

  private static Request.Batch rewritten(Request.Batch batch, List<Optional<Inspection>> each) {
    List<Child> children = new ArrayList<>(batch.children());
    for (int i = 0; i < children.size(); i++) {
      Inspection.Rewrite rewrite = each.get(i).map(Inspection::rewrite).orElse(null);
      if (rewrite != null) {
        children.set(i, new Request.Batch.TextChild(rewrite.cql(), rewrite.values()));
      }
    }
    return new Request.Batch(batch.type(), children, batch.options());
  }

  private static Sending sending(
      Inspection inspection, Request.Single request, Envelope envelope, Exchange exchange) {
    Inspection.Rewrite rewrite = inspection.rewrite();
    if (rewrite == null) {
      return onAnswer -> exchange.relay(envelope, onAnswer);
    }
    QueryOptions options = request.options().withValues(rewrite.values()).withMetadata();
    if (request instanceof Request.Query typed) {
      Envelope query = new Request.Query(rewrite.cql(), options).encode(exchange.version());
      return onAnswer ->
          exchange.relay(query, answer -> Refusals.inTermsOf(typed, answer, exchange, onAnswer));
    }
    return onAnswer ->
        exchange.after(
            exchange.caller().execute(rewrite.cql(), options),
            reply -> onAnswer.accept(reply.encode(exchange.version())),
            failure -> onAnswer.accept(Exchange.errorFor(failure).encode(exchange.version())));
  }

  private void follow(
      List<Inspection> inspections, QueryOptions options, Sending sending, Exchange exchange) {
    List<DirtyMark> marks = new ArrayList<>();
    for (Inspection inspection : inspections) {
      marks.addAll(inspection.marks());
    }
    if (marks.isEmpty()) {
      sending.send(exchange::answer);
      return;
    }
    exchange.is(RequestKind.INDEXED_WRITE);
    exchange.after(
        watcher.announce(marks, options.consistency(), exchange.requestLength()),
        pending ->
            sending.send(
                answer -> {
                  Outcome outcome = outcomeOf(answer);
                  pending.finish(outcome);
                  if (outcome != Outcome.REFUSED) {
                    inspections.forEach(Inspection::taken);
                  }
                  exchange.answer(answer);
                }));
  }

  private static Outcome outcomeOf(Envelope answer) {
    if (!answer.isError()) {
      return Outcome.APPLIED;
    }
    return REFUSALS.contains(CqlError.decode(answer).code()) ? Outcome.REFUSED : Outcome.UNKNOWN;
  }
}
