package dev.cqlgate.gateway.http.solr;

import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.RouteRegistry;
import dev.cqlgate.solrapi.SolrApi;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Content;
import dev.cqlgate.solrapi.request.Parameters;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Serves Solr's API for each index. */
public record SolrRoutes(SolrApi api) {
  public void mount(RouteRegistry routes) {
    routes.mount("/solr/", AccessLevel.VIEW, this::handle);
  }

  private CompletableFuture<HttpReply> handle(HttpCall call) {
    String[] parts = (call.path() + "/").substring("/solr/".length()).split("/", 2);
    Optional<Content> content =
        call.hasForm() || call.body().length == 0
            ? Optional.empty()
            : Optional.of(new Content(call.contentType(), ByteBuffer.wrap(call.body())));
    return api.handle(
            new ApiRequest(
                call.id(),
                call.session(),
                parts[0],
                "/" + parts[1].replaceFirst("/+$", ""),
                new Parameters(call.allParameters()),
                content))
        .thenApply(
            reply -> {
              reply.release().run();
              return new HttpReply(
                  reply.status(),
                  Map.of("Content-Type", reply.contentType()),
                  new HttpReply.FixedBody(reply.body()));
            });
  }
}
