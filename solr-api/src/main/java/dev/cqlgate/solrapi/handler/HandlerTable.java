package dev.cqlgate.solrapi.handler;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.request.ApiRequest;
import java.util.List;
import java.util.Optional;

/** Finds the handler that serves a request to an index. */
public final class HandlerTable {
  private final int maxNesting;
  private final List<Component> standard = List.copyOf(StandardComponents.byName().values());

  public HandlerTable(int maxNesting) {
    this.maxNesting = maxNesting;
  }

  public Optional<ReadHandler> find(SearchIndex index, ApiRequest request) {
    return request.path().equals("/select")
        ? Optional.of(new SearchHandler(standard, HandlerParameters.NONE, maxNesting))
        : BuiltInHandlers.at(request.path(), maxNesting);
  }
}
