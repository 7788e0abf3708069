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
import dev.cqlgate.translator.request.SolrParameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** Runs a search as its components plan it, with one main request to Solr. */
record SearchHandler(
    List<Component> components, HandlerParameters declared, int maxNesting, Executor longWork)
    implements ReadHandler {
  /** A request of only these goes to Solr's handler with the fewest components, which is faster. */
  private static final Set<String> PLAIN = Set.of("q", "fq", "fl", "sort", "start", "rows");

  /** Translating this much delays an event loop by a few milliseconds. */
  private static final int SMALL_CHARS = 8 << 10;

  /** For a handler that is given no long queries. */
  SearchHandler(List<Component> components, HandlerParameters declared, int maxNesting) {
    this(components, declared, maxNesting, Runnable::run);
  }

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
    Runnable plan =
        () -> components.forEach(component -> component.plan(search).ifPresent(parts::add));
    NamedList<Object> reply = new SimpleOrderedMap<>();
    CompletableFuture<Void> authorized;
    if (parameters.length() <= SMALL_CHARS) {
      plan.run();
      authorized = search.authorize();
    } else {
      authorized =
          CompletableFuture.runAsync(plan, longWork)
              .thenComposeAsync(planned -> search.authorize(), scope.executor());
    }
    return authorized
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
    SolrParameters request = search.request();
    if (request.get("q").isEmpty()) {
      return completedFuture(new NamedList<>());
    }
    boolean isPlain = PLAIN.containsAll(request.asMap().keySet());
    return search.send(isPlain ? SolrHandlers.SEARCH : SolrHandlers.SELECT, request);
  }
}
