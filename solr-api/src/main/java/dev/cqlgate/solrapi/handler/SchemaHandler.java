package dev.cqlgate.solrapi.handler;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.search.SearchScope;
import dev.cqlgate.solrapi.format.ReplyFormat;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.schema.SchemaReader;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;

/** Solr's Schema API, for reading. */
record SchemaHandler(String path) implements ReadHandler {
  private static final String ROOT = "/schema";
  private static final String BODY = "stream.body";

  static boolean serves(String path) {
    return path.equals(ROOT) || path.startsWith(ROOT + "/");
  }

  /** Unlike other handlers, Solr's answers in JSON by default. */
  @Override
  public Parameters parameters(ApiRequest request) {
    Parameters given = request.parameters().withDefaults(Parameters.of("wt", "json"));
    // The body is refused later, so that the error has the format that is settled here.
    return request.content().filter(body -> body.length() > 0).isPresent()
        ? given.withOverrides(Parameters.of(BODY, ""))
        : given;
  }

  @Override
  public CompletableFuture<NamedList<Object>> read(Parameters parameters, SearchScope scope) {
    if (parameters.has(BODY)) {
      throw new InvalidSearchException(
          "/schema is read-only. Change the schema with ALTER SEARCH INDEX SCHEMA, and then run RELOAD SEARCH INDEX");
    }
    parameters.requireKnown(name -> ReplyFormat.accepts(name) || SchemaReader.accepts(name));
    String below = path.substring(Math.min(path.length(), ROOT.length() + 1));
    return completedFuture(new SchemaReader(scope.index().schema(), parameters).read(below));
  }
}
