package dev.cqlgate.solrapi.handler;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.search.SearchScope;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.format.ReplyFormat;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.JsonRequest;
import dev.cqlgate.solrapi.request.Parameters;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** Runs a search as its components plan it, with one main request to Solr. */
record SearchHandler(List<Component> components, HandlerParameters declared, int maxNesting)
    implements ReadHandler {

  @Override
  public Parameters parameters(ApiRequest request) {
    return JsonRequest.parameters(
        request, declared::applyTo, declared.invariants().names(), maxNesting);
  }

  @Override
  public CompletableFuture<NamedList<Object>> read(Parameters parameters, SearchScope scope) {
    parameters.requireKnown(name -> accepts(name) || isDeclared(name));
    SearchContext search = new SearchContext(parameters, scope, maxNesting);
    List<ReplyPart> parts = new ArrayList<>();
    components.forEach(component -> component.plan(search).ifPresent(parts::add));
    NamedList<Object> reply = new SimpleOrderedMap<>();
    return search
        .authorize()
        .thenCompose(allowed -> Futures.inTurn(parts, ReplyPart::prepare))
        .thenCompose(prepared -> sendMainRequest(search))
        .thenCompose(solr -> Futures.inTurn(parts, part -> part.write(solr, reply)))
        // A part may have used more fields since its last request.
        .thenCompose(written -> search.authorize())
        .thenApply(allowed -> reply);
  }

  /** A handler's own query may have used the parameter, before the request replaced that query. */
  private boolean isDeclared(String parameter) {
    return declared.defaults().has(parameter)
        && declared.applyTo(Parameters.NONE).referredNames().contains(parameter);
  }

  private boolean accepts(String parameter) {
    return ReplyFormat.accepts(parameter)
        || components.stream().anyMatch(component -> component.accepts(parameter));
  }

  private static CompletableFuture<NamedList<Object>> sendMainRequest(SearchContext search) {
    return search.request().get("q").isEmpty()
        ? completedFuture(new NamedList<>())
        : search.send(SolrHandlers.SELECT, search.request());
  }
}
