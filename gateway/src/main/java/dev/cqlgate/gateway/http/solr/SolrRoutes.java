package dev.cqlgate.gateway.http.solr;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.HttpRoute;
import dev.cqlgate.gateway.http.RouteRegistry;
import dev.cqlgate.solrapi.SolrApi;
import dev.cqlgate.solrapi.format.ReplyBuilder;
import dev.cqlgate.solrapi.request.ApiReply;
import dev.cqlgate.solrapi.request.ApiRequest;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;

/** Serves Solr's API for each index. */
public record SolrRoutes(SolrApi api, Executor longWork, Clock clock, MeterRegistry meters) {
  /** A longer body is decoded on another thread, since it would hold up the health routes. */
  private static final int SMALL_BODY_BYTES = 32 << 10;

  public void mount(RouteRegistry routes) {
    routes.mount(
        SolrRequests.PREFIX, AccessLevel.SEARCH, new Route(this::search, "GET", "HEAD", "POST"));
    routes.mount(
        SolrRequests.PREFIX + RouteRegistry.ANY_CORE + "/update/",
        AccessLevel.UPDATE,
        new Route(api::update, "GET", "POST", "PUT"));
  }

  /** It counts among the searches of the CQL port. An update counts each of its rows itself. */
  private CompletableFuture<ApiReply> search(ApiRequest request, ReplyBuilder builder) {
    long startNanos = clock.nanoTime();
    return Futures.catching(() -> api.read(request, builder))
        .whenComplete(
            (reply, failure) -> {
              meters
                  .timer("cqlgate.requests", "kind", "search")
                  .record(clock.nanoTime() - startNanos, TimeUnit.NANOSECONDS);
              if (failure != null) {
                meters.counter("cqlgate.request.errors", "kind", "search").increment();
              }
            });
  }

  private final class Route implements HttpRoute {
    private final BiFunction<ApiRequest, ReplyBuilder, CompletableFuture<ApiReply>> action;
    private final String[] methods;

    Route(
        BiFunction<ApiRequest, ReplyBuilder, CompletableFuture<ApiReply>> action,
        String... methods) {
      this.action = action;
      this.methods = methods;
    }

    @Override
    public CompletableFuture<HttpReply> handle(HttpCall call) {
      call.requireMethod(methods);
      Executor decoder = call.content().remaining() <= SMALL_BODY_BYTES ? Runnable::run : longWork;
      return CompletableFuture.supplyAsync(() -> SolrRequests.of(call), decoder)
          .thenCompose(request -> answer(call.path(), request));
    }

    @Override
    public HttpReply errorReply(HttpCall call, HttpError error) {
      return SolrErrors.reply(new ReplyBuilder(SolrRequests.formatOf(call), clock), error);
    }

    private CompletableFuture<HttpReply> answer(String path, ApiRequest request) {
      ReplyBuilder builder = new ReplyBuilder(request.parameters(), clock);
      return Futures.catching(() -> action.apply(request, builder))
          .thenApply(
              reply ->
                  new HttpReply(
                      200,
                      Map.of("Content-Type", reply.contentType()),
                      new HttpReply.ChargedBody(reply.body(), reply.release(), api::isContended)))
          .exceptionally(failure -> SolrErrors.reply(builder, SolrErrors.of(failure, path)));
    }
  }
}
