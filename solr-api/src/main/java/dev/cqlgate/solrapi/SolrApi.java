package dev.cqlgate.solrapi;

import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.search.ScopedRequest;
import dev.cqlgate.search.SearchService;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.solrapi.format.ReplyFormat;
import dev.cqlgate.solrapi.handler.HandlerTable;
import dev.cqlgate.solrapi.handler.ReadHandler;
import dev.cqlgate.solrapi.request.ApiReply;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.types.TableId;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** Answers the requests under {@code /solr/KEYSPACE.TABLE}. No method blocks. */
public final class SolrApi {
  private final IndexCatalog catalog;
  private final SearchService searches;
  private final HandlerTable handlers;

  public SolrApi(IndexCatalog catalog, SearchService searches, int maxNesting) {
    this.catalog = catalog;
    this.searches = searches;
    this.handlers = new HandlerTable(maxNesting);
  }

  public CompletableFuture<ApiReply> handle(ApiRequest request) {
    SearchIndex index =
        catalog
            .snapshot()
            .find(TableId.parse(request.core()))
            .orElseThrow(() -> RequestException.invalid("No index"));
    // /update
    ReadHandler handler =
        handlers.find(index, request).orElseThrow(() -> RequestException.invalid("No handler"));
    return searches
        .inScope(
            request.session(),
            new ScopedRequest(request.id(), index, request.path(), request.length()),
            scope -> {
              Parameters parameters = handler.parameters(request);
              ReplyFormat format = new ReplyFormat(parameters);
              return handler
                  .read(parameters, scope)
                  .thenApply(
                      content -> {
                        NamedList<Object> reply = new SimpleOrderedMap<>();
                        reply.add(
                            "responseHeader", Map.of("status", 0, "warnings", scope.warnings()));
                        reply.addAll(content);
                        return new ApiReply(
                            200, format.contentType(), format.encode(reply), () -> {});
                      });
            })
        .thenApply(
            result ->
                new ApiReply(
                    200, result.value().contentType(), result.value().body(), result.release()));
  }
}
