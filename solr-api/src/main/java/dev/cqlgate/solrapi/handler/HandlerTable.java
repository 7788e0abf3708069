package dev.cqlgate.solrapi.handler;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.schema.handler.DeclaredHandler;
import dev.cqlgate.schema.handler.DeclaredHandler.Kind;
import dev.cqlgate.schema.handler.DeclaredHandlers;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.format.ReplyFormat;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Macros;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Executor;

/** Finds the handler that serves a request to an index. */
public final class HandlerTable {

  /** Picks another handler for a request to /select. */
  static final String QUERY_TYPE = "qt";

  private static final String PING = "/admin/ping";
  private static final String LUKE = "/admin/luke";
  private static final List<String> BUILT_IN = List.of("/get", "/terms", "/schema", LUKE, PING);

  private final int maxNesting;
  private final Executor longWork;
  private final ComponentLists components = new ComponentLists(StandardComponents.byName());

  /** By identity, since each compilation of an index has handlers of its own. */
  private final Cache<DeclaredHandler, List<Component>> componentsByHandler =
      Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();

  public HandlerTable(int maxNesting, Executor longWork) {
    this.longWork = longWork;
    this.maxNesting = maxNesting;
  }

  /**
   * The handler of a request's path; empty if the index has none there.
   *
   * @throws InvalidSearchException for a declared handler that cannot be served, or a wrong {@code
   *     qt}
   */
  public Optional<ReadHandler> find(SearchIndex index, ApiRequest request) {
    DeclaredHandlers declared = index.schema().handlers();
    String name = nameOf(declared, request);
    DeclaredHandler handler = declared.byName().get(name);
    if (handler == null) {
      return BuiltInHandlers.at(name, maxNesting).map(DeclaredReadHandler::plain);
    } else if (handler.problem().isPresent()) {
      throw new InvalidSearchException(
          "The handler %s of %s cannot be served: %s. The index has %s"
              .formatted(
                  handler.name(),
                  index.table(),
                  handler.problem().get(),
                  String.join(", ", paths(index))));
    }
    HandlerParameters parameters = HandlerParameters.of(handler);
    return switch (handler.kind()) {
      case SEARCH -> Optional.of(search(declared, handler, parameters, request));
      case GET -> builtIn("/get", parameters);
      case LUKE -> builtIn(LUKE, parameters);
      // Ping sends a query of its own, so the one that nearly every config declares is not needed.
      case PING -> builtIn(PING, parameters.without(other -> !ReplyFormat.accepts(other)));
      case MORE_LIKE_THIS ->
          Optional.of(DeclaredReadHandler.plain(new MoreLikeThisHandler(parameters, maxNesting)));
      case UPDATE, OTHER -> Optional.empty();
    };
  }

  /** The paths at which an index can be read, in alphabetical order. */
  public List<String> paths(SearchIndex index) {
    Set<String> paths = new TreeSet<>(BUILT_IN);
    index
        .schema()
        .handlers()
        .byName()
        .forEach(
            (name, handler) -> {
              if (handler.problem().isPresent()) {
                paths.remove(name);
              } else if (name.startsWith("/") && handler.kind() != Kind.UPDATE) {
                paths.add(name);
              }
            });
    return List.copyOf(paths);
  }

  /** SolrJ sends a {@code qt} that starts with a slash both as the path and as a parameter. */
  private static String nameOf(DeclaredHandlers declared, ApiRequest request) {
    String path = request.path();
    String named = request.parameters().text(QUERY_TYPE).filter(it -> !it.isBlank()).orElse(path);
    DeclaredHandler atPath = declared.byName().get(path);
    if (named.equals(path) || path.equals(PING) || (atPath != null && atPath.kind() == Kind.PING)) {
      return path;
    } else if (!path.equals(DeclaredHandlers.SELECT)) {
      throw new InvalidSearchException(
          "The parameter 'qt' picks a handler only for /select. Remove it, or call /select");
    } else if (named.equals("standard") && !declared.byName().containsKey(named)) {
      return path;
    }
    Set<String> choices = new TreeSet<>(List.of("/get", "/terms"));
    declared
        .byName()
        .forEach(
            (name, handler) -> {
              boolean admin = handler.kind() == Kind.PING || handler.kind() == Kind.LUKE;
              if (!admin
                  && handler.kind() != Kind.UPDATE
                  && !name.matches("/(admin|update)\\b.*")) {
                choices.add(name);
              }
            });
    if (!choices.contains(named)) {
      throw Parameters.wrongValue(QUERY_TYPE, "one of " + String.join(", ", choices), named);
    }
    return named;
  }

  private ReadHandler search(
      DeclaredHandlers declared,
      DeclaredHandler handler,
      HandlerParameters parameters,
      ApiRequest request) {
    List<Component> chosen = componentsByHandler.get(handler, own -> components.of(declared, own));
    // The same mistake in a request is refused, but its caller cannot take a default away.
    List<String> unknown =
        parameters.names().stream()
            .filter(name -> !name.equals(QUERY_TYPE) && !request.parameters().has(name))
            .filter(name -> !ReplyFormat.accepts(name) && !name.equals(Macros.SWITCH))
            .filter(name -> chosen.stream().noneMatch(component -> component.accepts(name)))
            .filter(name -> !parameters.mentions(name) && !name.matches("json(\\..*)?"))
            .toList();
    return new DeclaredReadHandler(
        new SearchHandler(chosen, parameters, maxNesting, longWork),
        HandlerParameters.NONE,
        unknown);
  }

  private Optional<ReadHandler> builtIn(String path, HandlerParameters parameters) {
    return BuiltInHandlers.at(path, maxNesting)
        .map(handler -> new DeclaredReadHandler(handler, parameters, List.of()));
  }
}
