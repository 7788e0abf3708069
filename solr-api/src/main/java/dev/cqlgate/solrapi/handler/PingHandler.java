package dev.cqlgate.solrapi.handler;

import dev.cqlgate.search.SearchScope;
import dev.cqlgate.solrapi.format.ReplyFormat;
import dev.cqlgate.solrapi.query.QueryComponent;
import dev.cqlgate.solrapi.request.Parameters;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** Serves {@code /admin/ping}, by counting the rows on every shard of the index. */
record PingHandler(int maxNesting) implements ReadHandler {
  /** What clients send with a ping, and what cannot change its answer. */
  private static final Set<String> HARMLESS = Set.of("action", "distrib", "ts");

  @Override
  public CompletableFuture<NamedList<Object>> read(Parameters parameters, SearchScope scope) {
    parameters.requireKnown(name -> HARMLESS.contains(name) || ReplyFormat.accepts(name));
    String action = parameters.text("action").orElse("ping");
    if (!action.equalsIgnoreCase("ping")) {
      throw Parameters.wrongValue("action", "ping, since there is no health check file", action);
    }
    return new SearchHandler(List.of(new QueryComponent()), HandlerParameters.NONE, maxNesting)
        .read(Parameters.of("q", "*:*", "rows", "0"), scope)
        .thenApply(
            counted -> {
              NamedList<Object> reply = new SimpleOrderedMap<>();
              reply.add("status", "OK");
              return reply;
            });
  }
}
