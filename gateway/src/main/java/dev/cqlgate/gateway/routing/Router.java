package dev.cqlgate.gateway.routing;

import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import dev.cqlgate.cql.StatementParser;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.Envelope;
import dev.cqlgate.gateway.protocol.QueryOptions;
import dev.cqlgate.gateway.protocol.Request;
import dev.cqlgate.gateway.protocol.StatementId;
import dev.cqlgate.gateway.relay.Exchange;
import dev.cqlgate.gateway.relay.RequestHandler;
import dev.cqlgate.gateway.relay.RequestKind;
import dev.cqlgate.gateway.search.Searches;
import dev.cqlgate.indexer.catalog.IndexCatalog;
import dev.cqlgate.indexer.sync.WriteWatcher;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Sends each request along the route of its statement. */
public final class Router implements RequestHandler {
  private final Searches searches;
  private final Planner planner;
  private final PreparedStatements prepared;
  private final Refusals refusals;
  private final Preparer preparer;
  private final WatchedWrites watchedWrites;

  /** The executor parses statements that are too long for an event loop. */
  public Router(
      StatementParser parser,
      IndexCatalog catalog,
      Features features,
      PreparedStatements prepared,
      WriteWatcher watcher,
      Executor longParses,
      MeterRegistry registry) {
    this.planner = new Planner(parser, catalog, features, longParses, registry);
    this.searches = features.searches();
    this.prepared = prepared;
    this.refusals = new Refusals(planner);
    this.preparer = new Preparer(planner, refusals, prepared);
    this.watchedWrites = new WatchedWrites(planner, prepared, watcher);
  }

  @Override
  public void handle(Envelope request, Exchange exchange) {
    switch (request.opcode()) {
      case Opcode.EXECUTE -> execute(request, exchange);
      case Opcode.QUERY -> query(request, exchange);
      case Opcode.BATCH -> watchedWrites.batch(request, exchange);
      default -> preparer.prepare(request, exchange);
    }
  }

  @Override
  public boolean isContended() {
    return searches.isContended();
  }

  private void query(Envelope envelope, Exchange exchange) {
    Request.Query query = Request.Query.decode(envelope);
    StatementText text =
        StatementText.of(query.cql(), exchange.keyspaceOr(query.options().extras().keyspace()));
    exchange.is(kindOf(text));
    exchange.after(
        planner.plan(text),
        route -> {
          if (route == Route.Plain.CASSANDRA_FIRST) {
            askCassandraFirst(text, query, envelope, exchange);
          } else if (route instanceof Route.Plain plain) {
            relay(plain, envelope, exchange);
          } else {
            intercept(route, query, envelope, exchange);
          }
        });
  }

  private void execute(Envelope envelope, Exchange exchange) {
    StatementId id = Request.Execute.idOf(envelope);
    KnownStatement known = prepared.require(id);
    exchange.is(kindOf(known.text()));
    exchange.after(
        planner.plan(known.text()),
        route -> {
          if (known instanceof KnownStatement.InGateway own) {
            executeOwn(own, route, Request.Execute.decode(envelope), exchange);
          } else if (route instanceof Route.Plain plain) {
            relay(plain, envelope, exchange);
          } else {
            intercept(route, Request.Execute.decode(envelope), envelope, exchange);
          }
        });
  }

  private static void relay(Route.Plain route, Envelope envelope, Exchange exchange) {
    if (route == Route.Plain.USE) {
      exchange.relayUse(envelope);
    } else {
      exchange.relay(envelope);
    }
  }

  private void intercept(
      Route route, Request.Single request, Envelope envelope, Exchange exchange) {
    if (route instanceof Route.Watched write) {
      watchedWrites.single(write.plan(), request, envelope, exchange);
    } else if (route instanceof Route.Wrapped wrapped) {
      exchange.bindToKeyspace();
      exchange.after(
          wrapped
              .statement()
              .run(
                  exchange.caller(),
                  request.options(),
                  options -> exchange.ask(request.withOptions(options.withMetadata()))),
          exchange::answer);
    } else if (route instanceof Route.Local local) {
      answerLocally(local, request.options(), exchange);
    }
  }

  private void askCassandraFirst(
      StatementText text, Request.Query query, Envelope envelope, Exchange exchange) {
    Consumer<Route.Local> fromIndex = local -> answerLocally(local, query.options(), exchange);
    if (Searches.ownsPagingState(query.options().pagingState())) {
      refusals.ofLaterPage(text, exchange, fromIndex);
      return;
    }
    exchange.relay(
        envelope,
        answer -> {
          if (Refusals.isRefusal(answer)) {
            refusals.ofQuery(text, query, answer, exchange, fromIndex);
          } else {
            exchange.answer(answer);
          }
        });
  }

  private static void answerLocally(Route.Local route, QueryOptions options, Exchange exchange) {
    exchange.is(route.kind());
    exchange.after(route.statement().run(exchange.caller(), options), exchange::answer);
  }

  private void executeOwn(
      KnownStatement.InGateway own, Route route, Request.Execute request, Exchange exchange) {
    if (route == Route.Plain.CASSANDRA_FIRST) {
      // Cassandra refused it at PREPARE, and nothing has changed that could alter its mind.
      exchange.after(
          planner.rescue(own.text()), rescued -> executeOwn(own, rescued, request, exchange));
    } else if (route instanceof Route.Local local) {
      exchange.is(local.kind());
      exchange.after(
          local.statement().run(exchange.caller(), request.options()),
          reply -> exchange.answer(own.fitted(reply, request, exchange.version())));
    } else {
      throw CqlError.unprepared(request.id());
    }
  }

  private static RequestKind kindOf(StatementText text) {
    return switch (text.classification().kind()) {
      case SELECT -> RequestKind.READ;
      case WRITE -> RequestKind.WRITE;
      case EXPLAIN, SEARCH_STATEMENT, TABLE_CHANGE, SCHEMA_CHANGE, DESCRIBE, USE, OTHER ->
          RequestKind.OTHER;
    };
  }
}
