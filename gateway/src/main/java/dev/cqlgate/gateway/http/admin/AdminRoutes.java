package dev.cqlgate.gateway.http.admin;

import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.lifecycle.Lifecycle;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.gateway.admin.AdminErrors;
import dev.cqlgate.gateway.admin.IndexAccess;
import dev.cqlgate.gateway.admin.IndexListing;
import dev.cqlgate.gateway.admin.QueryColumn;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.BlockingPool;
import dev.cqlgate.gateway.http.BlockingRoute;
import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.HttpRoute;
import dev.cqlgate.gateway.http.RouteRegistry;
import dev.cqlgate.gateway.http.solr.SolrErrors;
import dev.cqlgate.gateway.http.solr.SolrRequests;
import dev.cqlgate.indexer.Indexing;
import dev.cqlgate.solrapi.format.ReplyBuilder;
import dev.cqlgate.solrapi.request.Parameters;
import java.util.concurrent.CompletableFuture;

/** Mounts DSE's routes for managing indexes. */
public final class AdminRoutes {
  private final ResourceRoute resources;
  private final CoresRoute cores;
  private final Clock clock;

  public AdminRoutes(
      Lifecycle lifecycle,
      IndexCatalog catalog,
      Indexing indexing,
      IndexAccess access,
      QueryColumn queryColumn,
      Clock clock) {
    this.clock = clock;
    resources = new ResourceRoute(lifecycle.files(), access);
    cores =
        new CoresRoute(
            lifecycle, new IndexListing(catalog, indexing, access), access, queryColumn, clock);
  }

  public void mount(RouteRegistry routes, BlockingPool pool) {
    routes.mount(ResourceRoute.PATH, AccessLevel.MANAGE, route(resources, pool));
    routes.mount(CoresRoute.PATH, AccessLevel.MANAGE, route(cores, pool));
  }

  private HttpRoute route(BlockingRoute blocking, BlockingPool pool) {
    HttpRoute route = pool.route(call -> AdminErrors.translating(() -> blocking.handle(call)));
    return new HttpRoute() {
      @Override
      public CompletableFuture<HttpReply> handle(HttpCall call) {
        return route.handle(call);
      }

      /** Scripts and dsetool expect plain text, and SolrJ expects javabin. */
      @Override
      public HttpReply errorReply(HttpCall call, HttpError error) {
        Parameters format = SolrRequests.formatOf(call);
        return format.all("wt").contains("javabin")
            ? SolrErrors.reply(new ReplyBuilder(format, clock), error)
            : error.toReply();
      }
    };
  }
}
