package dev.cqlgate.gateway.cql.routing;

import dev.cqlgate.gateway.cql.relay.CqlExchange;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.Envelope;
import dev.cqlgate.protocol.Request;
import java.util.function.Consumer;

/**
 * Offers the index a SELECT that Cassandra has refused. Cassandra goes first, so that valid CQL
 * never changes its meaning. Where the index is no help, the refusal stands.
 */
final class IndexFallback {
  private static final String NEEDS_FILTERING = "use ALLOW FILTERING";

  private final RoutePlanner planner;

  IndexFallback(RoutePlanner planner) {
    this.planner = planner;
  }

  static boolean isRefusal(Envelope reply) {
    return reply.isError() && CqlError.decode(reply).isInvalidStatement();
  }

  /** After a PREPARE, whose refusal can only be about the text. */
  void afterPrepare(
      StatementText text, Envelope refusal, CqlExchange exchange, Consumer<Route.Local> next) {
    exchange.whenDone(
        planner.planFallback(text),
        route -> {
          if (route instanceof Route.Local local) {
            next.accept(local);
          } else {
            exchange.reply(refusal);
          }
        });
  }

  /** For a QUERY with the index's own paging state, which Cassandra could not even read. */
  void forLaterPage(StatementText text, CqlExchange exchange, Consumer<Route.Local> next) {
    CqlError foreign =
        CqlError.invalid(
            "The paging state belongs to a search, and this statement is none. Run it again from"
                + " its first page");
    afterPrepare(text, foreign.encode(exchange.version()), exchange, next);
  }

  /**
   * After a QUERY, which may be valid CQL with a bad value or option. A PREPARE of its text shows
   * which.
   */
  void afterQuery(
      StatementText text,
      Request.Query query,
      Envelope refusal,
      CqlExchange exchange,
      Consumer<Route.Local> next) {
    if (CqlError.decode(refusal).getMessage().endsWith(NEEDS_FILTERING)) {
      afterPrepare(text, refusal, exchange, next);
      return;
    }
    validateText(
        query,
        exchange,
        validation -> {
          if (isRefusal(validation)) {
            afterPrepare(text, refusal, exchange, next);
          } else {
            exchange.reply(refusal);
          }
        });
  }

  /** Has Cassandra check the text alone, by preparing it. */
  static void validateText(Request.Query query, CqlExchange exchange, Consumer<Envelope> next) {
    Request.Prepare textAlone =
        new Request.Prepare(query.cql(), query.options().extras().keyspace());
    exchange.relay(textAlone.encode(exchange.version()), next);
  }
}
