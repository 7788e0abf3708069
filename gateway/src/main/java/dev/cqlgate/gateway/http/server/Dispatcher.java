package dev.cqlgate.gateway.http.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.HttpRoute;
import dev.cqlgate.session.SessionPool;
import io.netty.handler.codec.http.HttpHeaderNames;
import java.nio.channels.ClosedChannelException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes each request to its route, and turns failures into replies. It is called on the event loop.
 *
 * <p>A request for an open route runs at once. Any other waits for a permit, logs in, reads its
 * body and runs, in that order. It keeps its session until the route's future completes, and its
 * permit until the reply is sent, even if the client has gone. The reply to a search or an update
 * needs no permit, so clients that do not read their results keep no other from running.
 */
final class Dispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

  private final RouteTable routes;
  private final BrowserFilter browserFilter;
  private final BasicAuthenticator authenticator;
  private final RequestPool searches;
  private final RequestPool updates;
  private final RequestPool others;

  Dispatcher(
      RouteTable routes,
      BrowserFilter browserFilter,
      HttpLimits limits,
      BasicAuthenticator authenticator) {
    this.routes = routes;
    this.browserFilter = browserFilter;
    this.authenticator = authenticator;
    this.searches = new RequestPool(limits.searches());
    this.updates = new RequestPool(limits.updates());
    this.others = new RequestPool(limits.others());
  }

  /**
   * Completes when the reply is sent or the connection is closed. It fails only if the port has
   * closed.
   */
  CompletableFuture<Void> dispatch(HttpExchange exchange) {
    RouteTable.Mount mount = routes.find(exchange.head().path());
    return Futures.catching(() -> serve(exchange, mount))
        .exceptionallyComposeAsync(failure -> refuse(exchange, mount, failure), exchange.loop());
  }

  private CompletableFuture<Void> serve(HttpExchange exchange, RouteTable.Mount mount) {
    RequestHead head = exchange.head();
    browserFilter.check(mount.access(), head.headers());
    CrossOrigin crossOrigin = browserFilter.crossOrigin();
    return switch (mount.access()) {
      case OPEN ->
          exchange
              .readOpenCall()
              .thenCompose(call -> run(mount.route(), call))
              .thenComposeAsync(exchange::send, exchange.loop());
      case SEARCH ->
          crossOrigin.isPreflight(head)
              ? send(exchange, mount, crossOrigin.preflightReply(head.headers()))
              : serveWithPermit(exchange, mount, searches);
      case UPDATE -> serveWithPermit(exchange, mount, updates);
      case VIEW, MANAGE -> serveWithPermit(exchange, mount, others);
    };
  }

  /**
   * Fails if the request is refused before its route runs. The permit is free by then, so a client
   * without a login cannot hold one by sending or reading slowly.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The last stage waits for the nested future.
  private CompletableFuture<Void> serveWithPermit(
      HttpExchange exchange, RouteTable.Mount mount, RequestPool pool) {
    CompletableFuture<Void> permit = pool.permits().acquire(1);
    exchange.setEvictable(false);
    if (!permit.isDone()) {
      LOG.trace("{} waits for a permit", exchange.id());
    }
    Runnable release =
        () -> {
          exchange.setEvictable(true);
          pool.permits().release(1);
        };
    return permit
        .thenCompose(granted -> logIn(exchange))
        .thenCompose(lease -> runInSession(exchange, mount.route(), pool, lease))
        .handleAsync(
            (reply, failure) -> {
              exchange.releaseBody();
              if (failure == null && pool.equals(others)) {
                return send(exchange, mount, reply).whenComplete((sent, never) -> release.run());
              }
              release.run();
              return failure == null
                  ? send(exchange, mount, reply)
                  : CompletableFuture.<Void>failedFuture(failure);
            },
            exchange.loop())
        .thenCompose(sent -> sent);
  }

  private CompletableFuture<SessionPool.Lease> logIn(HttpExchange exchange) {
    return exchange.isConnected()
        ? authenticator.authenticate(exchange.head().headers().get(HttpHeaderNames.AUTHORIZATION))
        : failedFuture(new ClosedChannelException());
  }

  /** Runs on the login's thread. The lease is closed even if the event loop has stopped. */
  private static CompletableFuture<HttpReply> runInSession(
      HttpExchange exchange, HttpRoute route, RequestPool pool, SessionPool.Lease lease) {
    LOG.trace("{} has a session", exchange.id());
    return completedFuture(lease)
        .thenComposeAsync(
            held -> exchange.readCall(held.session(), pool).thenCompose(call -> run(route, call)),
            exchange.loop())
        .whenComplete((reply, failure) -> lease.close());
  }

  private static CompletableFuture<HttpReply> run(HttpRoute route, HttpCall call) {
    LOG.trace("{} runs its route", call.id());
    return Futures.catching(() -> route.handle(call))
        .thenApply(Objects::requireNonNull)
        .exceptionally(failure -> route.errorReply(call, HttpError.of(failure, call.path())));
  }

  private CompletableFuture<Void> refuse(
      HttpExchange exchange, RouteTable.Mount mount, Throwable failure) {
    if (!exchange.isConnected()) {
      LOG.trace("{} lost its connection", exchange.id());
      return completedFuture(null);
    }
    HttpError error = HttpError.of(failure, exchange.head().path());
    return exchange
        .readRefusedCall()
        .thenCompose(call -> send(exchange, mount, mount.route().errorReply(call, error)))
        .exceptionally(closed -> null);
  }

  private CompletableFuture<Void> send(
      HttpExchange exchange, RouteTable.Mount mount, HttpReply reply) {
    return exchange.send(
        mount.access() == AccessLevel.SEARCH
            ? browserFilter.crossOrigin().share(reply, exchange.head().headers())
            : reply);
  }
}
