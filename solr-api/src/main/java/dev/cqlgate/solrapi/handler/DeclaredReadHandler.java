package dev.cqlgate.solrapi.handler;

import dev.cqlgate.search.SearchScope;
import dev.cqlgate.solrapi.component.ConfigVersion;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Parameters;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.apache.solr.common.util.NamedList;

/**
 * A handler as an index's config has it.
 *
 * @param declared the parameters that the handler does not apply by itself
 * @param unknown declared parameters that it would refuse. They are left out with a warning, unless
 *     a query refers to them
 */
record DeclaredReadHandler(ReadHandler handler, HandlerParameters declared, List<String> unknown)
    implements ReadHandler {

  private static final Pattern COLLAPSE =
      Pattern.compile("\\s*\\{!(\\s*|[^}]*\\btype=)collapse\\b");

  static ReadHandler plain(ReadHandler handler) {
    return new DeclaredReadHandler(handler, HandlerParameters.NONE, List.of());
  }

  @Override
  public Parameters parameters(ApiRequest request) {
    return declared.applyTo(handler.parameters(request));
  }

  @Override
  public CompletableFuture<NamedList<Object>> read(Parameters parameters, SearchScope scope) {
    if (scope.index().serving().predatesHandlers()
        && parameters.all("fq").stream().anyMatch(filter -> COLLAPSE.matcher(filter).lookingAt())) {
      ConfigVersion.requireCurrent(scope.index(), "{!collapse}");
    }
    Parameters given =
        parameters.has(HandlerTable.QUERY_TYPE)
            ? parameters.without(HandlerTable.QUERY_TYPE::equals)
            : parameters;
    if (unknown.isEmpty()) {
      return handler.read(given, scope);
    }
    Set<String> used = given.referredNames();
    List<String> ignored = unknown.stream().filter(name -> !used.contains(name)).toList();
    if (!ignored.isEmpty()) {
      scope.warn(
          "The handler declares parameters that are not supported, and that have no effect: "
              + String.join(", ", ignored));
    }
    return handler.read(given.without(ignored::contains), scope);
  }
}
