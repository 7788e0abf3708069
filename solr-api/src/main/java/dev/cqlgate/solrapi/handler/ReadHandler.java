package dev.cqlgate.solrapi.handler;

import dev.cqlgate.search.SearchScope;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Parameters;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;

/** Answers the requests for one path of an index, for a user who may select from its table. */
public interface ReadHandler {
  /** The parameters that hold for a request: its own, those of its body, and the handler's. */
  default Parameters parameters(ApiRequest request) {
    return request.parameters();
  }

  /** Gives the reply without its header. It refuses parameters that it does not know. */
  CompletableFuture<NamedList<Object>> read(Parameters parameters, SearchScope scope);
}
