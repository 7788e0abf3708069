package dev.cqlgate.gateway.http.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.HttpRoute;
import dev.cqlgate.session.RequestException;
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
 * permit until the reply is sent, even if the client has gone.
 */
final class Dispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

  private final RouteTable routes;
  private final BrowserFilter browserFilter;
  private final RequestLimiter limiter;
  private final BasicAuthenticator authenticator;

  Dispatcher(
      RouteTable routes,
      BrowserFilter browserFilter,
      RequestLimiter limiter,
      BasicAuthenticator authenticator) {
    this.routes = routes;
    this.browserFilter = browserFilter;
    this.limiter = limiter;
    this.authenticator = authenticator;
  }

  /**
   * Completes when the reply is sent or the connection is closed. It fails only if the port has
   * closed.
   */
  CompletableFuture<Void> dispatch(HttpExchange exchange) {
    return Futures.catching(() -> serve(exchange))
        .exceptionallyComposeAsync(failure -> refuse(exchange, failure), exchange.loop());
  }

  private CompletableFuture<Void> serve(HttpExchange exchange) {
    RequestHead head = exchange.head();
    RouteTable.Mount mount = routes.find(head.path());
    browserFilter.check(mount.access(), head.headers());
    if (mount.access() != AccessLevel.OPEN) {
      return serveWithPermit(exchange, mount.route());
    }
    return exchange
        .readOpenCall()
        .thenCompose(call -> run(mount.route(), call, head))
        .thenComposeAsync(exchange::send, exchange.loop());
  }

  /**
   * Fails if the request is refused before its route runs. The permit is free by then, so a client
   * without a login cannot hold one by sending or reading slowly.
   */
  private CompletableFuture<Void> serveWithPermit(HttpExchange exchange, HttpRoute route) {
    CompletableFuture<Void> permit = limiter.acquire();
    exchange.setEvictable(false);
    if (!permit.isDone()) {
      LOG.trace("{} waits for a permit", exchange.id());
    }
    return permit
        .thenCompose(granted -> logIn(exchange))
        .thenCompose(lease -> runInSession(exchange, route, lease))
        .thenComposeAsync(exchange::send, exchange.loop())
        .whenCompleteAsync(
            (sent, failure) -> {
              exchange.setEvictable(true);
              limiter.release();
            },
            exchange.loop());
  }

  private CompletableFuture<SessionPool.Lease> logIn(HttpExchange exchange) {
    return exchange.isConnected()
        ? authenticator.authenticate(exchange.head().headers().get(HttpHeaderNames.AUTHORIZATION))
        : failedFuture(new ClosedChannelException());
  }

  /** Runs on the login's thread. The lease is closed even if the event loop has stopped. */
  private static CompletableFuture<HttpReply> runInSession(
      HttpExchange exchange, HttpRoute route, SessionPool.Lease lease) {
    LOG.trace("{} has a session", exchange.id());
    return completedFuture(lease)
        .thenComposeAsync(
            held ->
                exchange
                    .readCall(held.session())
                    .thenCompose(call -> run(route, call, exchange.head())),
            exchange.loop())
        .whenComplete((reply, failure) -> lease.close());
  }

  private static CompletableFuture<HttpReply> run(
      HttpRoute route, HttpCall call, RequestHead head) {
    LOG.trace("{} runs its route", call.id());
    return Futures.catching(() -> route.handle(call))
        .thenApply(Objects::requireNonNull)
        .exceptionally(failure -> errorReply(head, failure));
  }

  private static CompletableFuture<Void> refuse(HttpExchange exchange, Throwable failure) {
    if (!exchange.isConnected()) {
      LOG.trace("{} lost its connection", exchange.id());
      return completedFuture(null);
    }
    return exchange.send(errorReply(exchange.head(), failure));
  }

  private static HttpReply errorReply(RequestHead head, Throwable failure) {
    Throwable cause = Futures.unwrap(failure);
    if (cause instanceof HttpError error) {
      return error.toReply();
    }
    if (cause instanceof RequestException error) {
      return HttpError.of(error).toReply();
    }
    LOG.error("Failed to answer an HTTP request for {}", head.target().getRawPath(), cause);
    return new HttpError(500, "The gateway failed to answer. Its log has the cause.").toReply();
  }
}
